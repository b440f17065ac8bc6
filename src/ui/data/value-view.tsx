import { CircleDashed } from 'lucide-react';
import { lazy, Suspense, useState, type ReactNode } from 'react';
import { isFile } from '../../blobs/file.ts';
import { describeResult } from '../../engine/describe.ts';
import { isObject, type Json, type JsonObject } from '../../flow/json.ts';
import { isTableHandle } from '../../tables/handle.ts';
import { Empty } from '../controls/empty.tsx';
import { FileView } from './file-view.tsx';
import { ObjectsGrid, TableGrid } from './grid.tsx';
import { TextView } from './text-view.tsx';

const TablesView = lazy(() => import('./tables-view.tsx'));

const PAGE = 100;

/** Several tables, with nothing beside them but a few plain facts. */
function isTableSet(value: Json): value is JsonObject {
  const parts = isObject(value) ? Object.values(value) : [];
  const facts = parts.filter((part) => !isTableHandle(part));
  return (
    parts.length - facts.length > 1 &&
    facts.flat().every((fact) => typeof fact !== 'object') &&
    JSON.stringify(facts).length < 2000
  );
}

function isRowList(value: Json): value is JsonObject[] {
  const isFlat = (row: Json) =>
    isObject(row) && Object.values(row).every((cell) => typeof cell !== 'object' || cell === null);
  return (
    Array.isArray(value) &&
    value.length > 0 &&
    value.every(isFlat) &&
    !value.some(isFile) &&
    value.some((row) => Object.keys(row ?? {}).length > 0)
  );
}

/** A view of its own, for a value that has one. */
function richView(value: Json): ReactNode {
  if (isTableHandle(value)) {
    const { rejects, ...rows } = value;
    if (rejects?.rowCount) return richView({ rows, rejects });
    return <TableGrid key={value.blob} table={value} />;
  }
  if (isFile(value)) return <FileView file={value} />;
  if (isTableSet(value)) {
    return (
      <Suspense>
        <TablesView value={value} />
      </Suspense>
    );
  }
  return isRowList(value) ? <ObjectsGrid objects={value} /> : undefined;
}

export function ValueView({ value }: { value: Json }) {
  if (value === null)
    return <Empty icon={CircleDashed} title="No value" text="The result is null." />;
  if (typeof value !== 'object') return <TextView text={value === '' ? '""' : String(value)} />;
  return (
    richView(value) ?? (
      <div className="tree" tabIndex={0}>
        <Branches value={value} depth={0} />
      </div>
    )
  );
}

function Branches({ value, depth }: { value: Json[] | JsonObject; depth: number }) {
  const [limit, setLimit] = useState(PAGE);
  const entries = Object.entries(Array.isArray(value) ? value.slice(0, limit + 1) : value);
  if (entries.length === 0) return <span className="hint">{JSON.stringify(value)}</span>;
  return (
    <ul>
      {entries.slice(0, limit).map(([name, item]) => (
        <Branch
          key={name}
          name={name}
          value={item}
          depth={entries.length > 10 ? Infinity : depth}
        />
      ))}
      {entries.length > limit && (
        <li>
          <button className="link" onClick={() => setLimit(limit + PAGE)}>
            Show more
          </button>
        </li>
      )}
    </ul>
  );
}

function Branch({ name, value, depth }: { name: string; value: Json; depth: number }) {
  const [isOpen, setOpen] = useState(depth < 2 && name !== 'headers');
  const label = <span className="tree-key">{name}</span>;
  if (typeof value !== 'object' || value === null) {
    const text = typeof value === 'string' && value !== '' ? value : JSON.stringify(value);
    return (
      <li className="tree-leaf">
        {label}
        <span data-type={typeof value}>
          {text.length > 2000 ? `${text.slice(0, 2000)}…` : text}
        </span>
      </li>
    );
  }
  const rich = isOpen ? richView(value) : undefined;
  return (
    <li>
      <details open={isOpen} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
        <summary>
          {label}{' '}
          <span className="hint">{isFile(value) ? value.name : describeResult({ value })}</span>
        </summary>
        {rich ? (
          <div className="tree-inset">{rich}</div>
        ) : (
          isOpen && <Branches value={value} depth={depth + 1} />
        )}
      </details>
    </li>
  );
}
