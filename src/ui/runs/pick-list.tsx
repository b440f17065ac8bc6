import { useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useId, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';

const ROW_HEIGHT = 28;
const MOVES = new Map([
  ['ArrowDown', 1],
  ['ArrowUp', -1],
  ['PageDown', 10],
  ['PageUp', -10],
  ['End', Infinity],
  ['Home', -Infinity],
]);

interface Props {
  label: string;
  className: string;
  count: number;
  row: (index: number) => ReactNode;
  onPick: (index: number) => void;
  /** The row that is shown beside the list. Without this, the arrows only move, and Enter picks. */
  picked?: number;
  /** Where the arrows begin. */
  start?: number;
}

/** A list of any length that holds only the rows in sight. */
export function PickList({ label, className, count, row, onPick, picked, start }: Props) {
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const [cursor, setCursor] = useState(start);
  const current = picked ?? cursor;
  // eslint-disable-next-line react-hooks/incompatible-library -- the React compiler is not in use
  const virtual = useVirtualizer({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 8,
    paddingStart: 4,
    paddingEnd: 4,
  });
  useEffect(() => {
    if (current !== undefined) virtual.scrollToIndex(current);
  }, [virtual, current]);

  function onKeyDown(event: KeyboardEvent) {
    const move = MOVES.get(event.key);
    if (move !== undefined) {
      const next = Math.max(0, Math.min(count - 1, (current ?? -1) + move));
      (picked === undefined ? setCursor : onPick)(next);
    } else if (event.key === 'Enter' && current !== undefined) onPick(current);
    else return;
    event.preventDefault();
  }

  const rows = virtual.getVirtualItems();
  return (
    <div
      className={`picks ${className}`}
      ref={scroller}
      tabIndex={0}
      role="listbox"
      aria-label={label}
      aria-activedescendant={rows.some(({ index }) => index === current) ? id : undefined}
      onKeyDown={onKeyDown}
    >
      <div style={{ height: virtual.getTotalSize() }}>
        {rows.map(({ index, start: top }) => (
          <div
            key={index}
            id={index === current ? id : undefined}
            role="option"
            aria-selected={index === current}
            aria-posinset={index + 1}
            aria-setsize={count}
            style={{ top }}
            onClick={() => onPick(index)}
          >
            {row(index)}
          </div>
        ))}
      </div>
    </div>
  );
}
