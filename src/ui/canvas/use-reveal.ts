import { useReactFlow } from '@xyflow/react';
import { useEffect, useEffectEvent, type RefObject } from 'react';
import type { Point } from '../../flow/positions.ts';
import { CARD, placesOf } from '../../workspace/placement.ts';
import { useFlow } from '../shell/context.ts';
import { useOnlySelected } from '../shell/view.ts';
import { FIT } from './toolbar.tsx';

/** Up to this many steps, the whole flow still reads well when fitted to the view. */
const FEW_STEPS = 6;

/**
 * Brings a card into view when it is selected from elsewhere, such as a list of problems. Returns
 * a function that does the same for a place.
 */
export function useReveal(frame: RefObject<HTMLElement | null>) {
  const flow = useFlow();
  const view = useReactFlow();
  const selected = useOnlySelected();

  /** Moves the view only if a card at that place would be out of sight, in whole or in part. */
  function reveal([x, y]: Point, unless: 'whole' | 'part') {
    const from = view.flowToScreenPosition({ x, y });
    const to = view.flowToScreenPosition({ x: x + CARD.width, y: y + CARD.height });
    const [near, far] = unless === 'whole' ? [from, to] : [to, from];
    const { left, top, right, bottom } = frame.current?.getBoundingClientRect() ?? new DOMRect();
    if (near.x > left && near.y > top && far.x < right && far.y < bottom) return;
    if (flow.snapshot.steps.size <= FEW_STEPS) void view.fitView({ ...FIT, duration: 200 });
    else void view.setCenter(x, y + CARD.height / 2, { zoom: view.getZoom(), duration: 200 });
  }

  const onSelect = useEffectEvent((card: string) => {
    const place = placesOf(flow.snapshot).get(card);
    if (place) reveal(place, 'part');
  });
  useEffect(() => {
    if (selected !== undefined) onSelect(selected);
  }, [selected]);

  return (place: Point) => reveal(place, 'whole');
}
