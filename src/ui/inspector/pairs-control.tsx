import { Plus, X } from 'lucide-react';
import { isObject, type Json } from '../../flow/json.ts';
import { IconButton } from '../controls/icon-button.tsx';
import { NameBox } from '../controls/name-box.tsx';
import type { ControlProps } from './control-props.ts';
import { Cell } from './field.tsx';

const VALUE = { type: 'string', placeholder: 'Value' };

/** Names with values, such as headers. */
export function PairsControl({ card, label, value, onChange }: ControlProps) {
  const pairs = Object.entries(isObject(value) ? value : {});
  const set = (next: [string, Json][]) =>
    onChange(next.length > 0 ? Object.fromEntries(next) : undefined);
  const isTaken = (name: string, except = -1) =>
    pairs.some(([other], at) => other === name && at !== except);

  return (
    <>
      {pairs.map(([name, item], at) => (
        <div className="list-row" key={at} role="group" aria-label={`${label} ${at + 1}`}>
          <div className="pair-name">
            <NameBox
              label="Name"
              placeholder="Name"
              value={name}
              objection={(next) => (isTaken(next, at) ? 'Already listed.' : undefined)}
              onCommit={(next) => set(pairs.with(at, [next, item]))}
            />
          </div>
          <Cell
            card={card}
            label="Value"
            schema={VALUE}
            value={item}
            onChange={(next) => set(pairs.with(at, [name, next ?? '']))}
          />
          <IconButton icon={X} label="Remove" onClick={() => set(pairs.toSpliced(at, 1))} />
        </div>
      ))}
      <button
        className="button quiet add-row"
        aria-label={`Add to ${label}`}
        disabled={isTaken('')}
        onClick={() => set([...pairs, ['', '']])}
      >
        <Plus /> Add
      </button>
    </>
  );
}
