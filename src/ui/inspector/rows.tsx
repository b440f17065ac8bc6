import { Plus } from 'lucide-react';
import { useState, type MouseEvent } from 'react';
import { flushSync } from 'react-dom';
import { sameJson, type Json } from '../../flow/json.ts';
import { sharedEnds } from '../../workspace/text-edit.ts';

/** React keys that stay with their rows, so that the caret does when a peer removes a row above. */
export function useRowKeys(rows: Json[]): number[] {
  const texts = rows.map((row) => JSON.stringify(row));
  const [known, setKnown] = useState({ texts, keys: texts.map((_, at) => at) });
  if (sameJson(known.texts, texts)) return known.keys;

  const [, end] = sharedEnds(known.texts, texts);
  let unused = Math.max(-1, ...known.keys) + 1;
  const keys = texts.map((_, at) => {
    const fromEnd = texts.length - at;
    const old =
      fromEnd <= end
        ? known.keys.at(-fromEnd)
        : at < known.keys.length - end
          ? known.keys[at]
          : undefined;
    return old ?? unused++;
  });
  setKnown({ texts, keys });
  return keys;
}

/** Stands right after the rows, and puts the caret in the one that it adds. */
export function AddRow({
  to,
  onAdd,
  disabled,
}: {
  to: string;
  onAdd: () => void;
  disabled?: boolean;
}) {
  function add({ currentTarget }: MouseEvent) {
    flushSync(onAdd);
    currentTarget.previousElementSibling
      ?.querySelector<HTMLElement>('input, select, textarea')
      ?.focus();
  }
  return (
    <button
      className="button quiet add-row"
      aria-label={`Add to ${to}`}
      disabled={disabled}
      onClick={add}
    >
      <Plus /> Add
    </button>
  );
}
