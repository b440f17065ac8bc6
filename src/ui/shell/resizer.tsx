import type { KeyboardEvent, PointerEvent } from 'react';
import { useLayout } from './view.ts';

/** Both panels lie against the window's far edge, so a size is the distance from that edge. */
const EDGES = {
  resultsHeight: {
    label: 'Height of the results',
    orientation: 'horizontal',
    least: 140,
    keys: ['ArrowDown', 'ArrowUp'],
  },
  inspectorWidth: {
    label: 'Width of the inspector',
    orientation: 'vertical',
    least: 280,
    keys: ['ArrowRight', 'ArrowLeft'],
  },
} as const;

export function Resizer({ of: name }: { of: keyof typeof EDGES }) {
  const size = useLayout((layout) => layout[name]);
  const {
    label,
    orientation,
    least,
    keys: [shrink, grow],
  } = EDGES[name];
  const isWidth = orientation === 'vertical';
  const most = Math.round((isWidth ? innerWidth : innerHeight) * 0.65);
  const resize = (to: number) =>
    useLayout.setState({ [name]: Math.max(least, Math.min(most, to)) });

  function drag({ currentTarget, pointerId, clientX, clientY }: PointerEvent) {
    if (currentTarget.hasPointerCapture(pointerId))
      resize(isWidth ? innerWidth - clientX : innerHeight - clientY);
  }
  function nudge({ key }: KeyboardEvent) {
    if (key === grow || key === shrink) resize(size + (key === grow ? 24 : -24));
  }

  return (
    <div
      className="resizer"
      role="separator"
      aria-label={label}
      aria-orientation={orientation}
      aria-valuenow={size}
      aria-valuemin={least}
      aria-valuemax={most}
      tabIndex={0}
      onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
      onPointerMove={drag}
      onKeyDown={nudge}
    />
  );
}
