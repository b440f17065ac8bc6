import { useState } from 'react';
import type { Json } from '../../../flow/json.ts';
import { valueAt } from '../../../flow/path.ts';
import { TYPE_LABELS, usableOverrides } from '../../../steps/table/read.ts';
import { asText } from '../../../tables/compare.ts';
import type { Preview } from '../../../tables/read/preview.ts';
import { renamed } from '../../../tables/read/renaming.ts';
import { counted } from '../../../tables/wording.ts';
import { TextBox } from '../../controls/text-box.tsx';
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

/** Each column with its name, its first value as that is read, and its type. */
export function ColumnList({ preview, input, onChange }: OverrideProps & { preview: Preview }) {
  const [limit, setLimit] = useState(FIRST_SHOWN);
  const { columns = [] } = preview.findings;
  const [types = [], textColumns = [], rename = []] = [
    input.types,
    input.textColumns,
    input.rename,
  ].map((list) => (Array.isArray(list) ? list : []));
  if (columns.length === 0) return null;

  const options = usableOverrides({ rename });

  function name(field: string, as: Json | undefined) {
    const others = rename.filter((row) => valueAt(row, ['field']) !== field);
    const all = as ? [...others, { field, as }] : others;
    onChange({ rename: all.length > 0 ? all : null });
  }

  /** The type goes under the column's last alias, which is its name in the file. */
  function choose(aliases: string[], type: string | null) {
    const kept = textColumns.filter((listed) => !aliases.includes(asText(listed)));
    const change = {
      types: aliases.map((field) => ({ field, type: field === aliases.at(-1) ? type : null })),
    };
    const isListed = kept.length < textColumns.length;
    onChange(isListed ? { ...change, textColumns: kept.length > 0 ? kept : null } : change);
  }

  return (
    <>
      <ul className="detected-columns" aria-label="Detected columns">
        {columns.slice(0, limit).map((column, at) => {
          const { type, original = column.name } = column;
          const now = renamed(original, options);
          const example = asText(preview.rows.find((row) => row[at] !== null)?.[at] ?? '');
          const found = FOUND_LABELS[type];
          return (
            <li key={original} title={original}>
              <TextBox
                label={`Name of column ${at + 1}`}
                placeholder={original}
                value={options.rename?.findLast(({ field }) => field === original)?.as}
                onChange={(as) => name(original, as)}
              />
              <span className="hint truncate">{example.slice(0, 100)}</span>
              <Choice
                label={`Type of column ${at + 1}`}
                found={found ?? type}
                isChosen={now.aliases.some(
                  (alias) =>
                    textColumns.includes(alias) ||
                    types.some((row) => valueAt(row, ['field']) === alias),
                )}
                options={Object.entries(TYPE_LABELS)}
                onChange={(next) => choose(now.aliases, next)}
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
      <p className="hint">Type over a name to rename its column.</p>
    </>
  );
}
