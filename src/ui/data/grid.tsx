import { useVirtualizer } from '@tanstack/react-virtual';
import { useMemo, useRef } from 'react';
import { own, type Json, type JsonObject } from '../../flow/json.ts';
import { readRows, type Row } from '../../tables/batches.ts';
import type { TableHandle } from '../../tables/handle.ts';
import { ErrorBanner } from '../controls/error-banner.tsx';
import { useLoaded } from '../controls/use-loaded.ts';
import { blobs } from '../device.ts';

const ROW_HEIGHT = 26;
const PAGE = 500;
/** Browsers cannot scroll an element much taller than this many rows. */
const MOST_ROWS = 1_000_000;
const MOST_COLUMNS = 200;

interface Props {
  columns: string[];
  rowCount: number;
  /** Must stay the same function while the rows do. */
  read: (start: number, count: number) => Promise<Row[]>;
}

export function TableGrid({ table }: { table: TableHandle }) {
  const read = useMemo(
    () => (start: number, count: number) => readRows(blobs, table, start, count),
    [table],
  );
  return <Grid columns={table.columns} rowCount={table.rowCount} read={read} />;
}

export function ObjectsGrid({ objects }: { objects: JsonObject[] }) {
  const source = useMemo(() => {
    const columns = [...new Set(objects.flatMap((row) => Object.keys(row)))];
    const toRow = (row: JsonObject) => columns.map((column) => own(row, column) ?? null);
    return {
      columns,
      read: (start: number, count: number) =>
        Promise.resolve(objects.slice(start, start + count).map(toRow)),
    };
  }, [objects]);
  return <Grid rowCount={objects.length} {...source} />;
}

const show = (cell: Json | undefined) =>
  typeof cell === 'string'
    ? cell.slice(0, 500)
    : cell === null || cell === undefined
      ? ''
      : JSON.stringify(cell).slice(0, 500);

/** Holds only the rows around those in sight. */
export function Grid({ columns: all, rowCount, read }: Props) {
  const scroller = useRef<HTMLDivElement>(null);
  // eslint-disable-next-line react-hooks/incompatible-library -- the React compiler is not in use
  const virtual = useVirtualizer({
    count: Math.min(rowCount, MOST_ROWS),
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 12,
  });
  const items = virtual.getVirtualItems();
  const start = Math.floor((items[0]?.index ?? 0) / PAGE) * PAGE;
  const window = useMemo(() => ({ read, start }), [read, start]);
  const { value: rows, error } = useLoaded(window, () => read(start, 2 * PAGE));
  const { value: sample = [] } = useLoaded(read, () => read(0, 50));
  if (error) return <ErrorBanner text={error} />;

  const columns = all.slice(0, MOST_COLUMNS).map((name, at) => {
    const longest = Math.max(name.length, ...sample.map((row) => show(row[at]).length));
    const isNumeric = sample.some((row) => typeof row[at] === 'number');
    return {
      name,
      width: Math.min(360, Math.max(72, longest * 7.4 + 28)),
      className: isNumeric ? 'numeric' : undefined,
    };
  });
  const gridTemplateColumns = [
    String(rowCount).length * 8 + 24,
    ...columns.map(({ width }) => width),
  ]
    .map((width) => `${width}px`)
    .join(' ');

  return (
    <div
      className="grid"
      ref={scroller}
      tabIndex={0}
      role="table"
      aria-label="Rows"
      aria-rowcount={rowCount + 1}
    >
      <div className="grid-row grid-head" role="row" style={{ gridTemplateColumns }}>
        <span role="columnheader" className="numeric">
          #
        </span>
        {columns.map(({ name, className }) => (
          <span key={name} role="columnheader" className={className} title={name}>
            {name}
          </span>
        ))}
      </div>
      <div role="rowgroup" className="grid-body" style={{ height: virtual.getTotalSize() }}>
        {items.map(({ index, start: top }) => (
          <div
            key={index}
            className="grid-row"
            role="row"
            aria-rowindex={index + 2}
            style={{ gridTemplateColumns, top }}
          >
            <span role="rowheader" className="numeric">
              {index + 1}
            </span>
            {columns.map(({ name, className }, at) => {
              const text = show(rows?.[index - start]?.[at]);
              return (
                <span
                  key={name}
                  role="cell"
                  className={className}
                  title={text.length > 40 ? text : undefined}
                >
                  {/* A row has room for one line, which would hide the others. */}
                  {text.replace(/(?:\r?\n)+/g, ' ↵ ')}
                </span>
              );
            })}
          </div>
        ))}
      </div>
      {(rowCount === 0 || rowCount > MOST_ROWS || all.length > MOST_COLUMNS) && (
        <div role="row">
          <p role="cell" className="hint grid-note">
            {rowCount === 0
              ? 'No rows.'
              : 'Only a part is shown. Write the table to a file to get all of it.'}
          </p>
        </div>
      )}
    </div>
  );
}
