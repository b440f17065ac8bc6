import { useState } from 'react';
import { valueAt } from '../../../flow/path.ts';
import { TYPE_LABELS } from '../../../steps/table/read.ts';
import { asText } from '../../../tables/compare.ts';
import type { Preview } from '../../../tables/read/preview.ts';
import { counted } from '../../../tables/wording.ts';
import { Choice, type OverrideProps } from './layout.tsx';

const FIRST_SHOWN = 12;
const PAGE = 100;
/** What a column may turn out to be, but cannot be made. */
const FOUND_LABELS: Record<string, string> = {
  time: 'Time',
  json: 'Nested',
  mixed: 'Mixed',
  empty: 'Empty',
};

/** Each column with its first value, as that is read, and its type. */
export function ColumnList({ preview, input, onChange }: OverrideProps & { preview: Preview }) {
  const [limit, setLimit] = useState(FIRST_SHOWN);
  const { columns = [] } = preview.findings;
  const [types = [], textColumns = []] = [input.types, input.textColumns].map((list) =>
    Array.isArray(list) ? list : [],
  );
  if (columns.length === 0) return null;

  function choose(field: string, type: string | null) {
    const kept = textColumns.filter((name) => name !== field);
    const change = { types: [{ field, type }] };
    const isListed = kept.length < textColumns.length;
    onChange(isListed ? { ...change, textColumns: kept.length > 0 ? kept : null } : change);
  }

  return (
    <ul className="detected-columns" aria-label="Detected columns">
      {columns.slice(0, limit).map(({ name, type }, at) => {
        const example = asText(preview.rows.find((row) => row[at] !== null)?.[at] ?? '');
        const found = FOUND_LABELS[type];
        return (
          <li key={name}>
            <span className="truncate" title={name}>
              {name}
            </span>
            <span className="hint truncate">{example.slice(0, 100)}</span>
            <Choice
              label={`Type of column ${at + 1}`}
              found={found ?? type}
              isChosen={
                textColumns.includes(name) || types.some((row) => valueAt(row, ['field']) === name)
              }
              options={Object.entries(TYPE_LABELS)}
              onChange={(next) => choose(name, next)}
            />
          </li>
        );
      })}
      {columns.length > limit && (
        <li>
          <button className="link" onClick={() => setLimit(limit + PAGE)}>
            {counted(columns.length - limit, 'more column')}
          </button>
        </li>
      )}
    </ul>
  );
}
