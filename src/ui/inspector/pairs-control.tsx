import { X } from 'lucide-react';
import { useState } from 'react';
import { isObject, own, withKey } from '../../flow/json.ts';
import { textCodec, type Codec } from '../controls/codecs.ts';
import { IconButton } from '../controls/icon-button.tsx';
import { TextBox } from '../controls/text-box.tsx';
import { isFreeForm, type ControlProps } from './control-props.ts';
import { Cell } from './field.tsx';
import { AddRow } from './rows.tsx';

const TEXT = { type: 'string', placeholder: 'Value' };
const ANYTHING = { placeholder: 'Value' };

/**
 * The rows' names, each with a React key. The order is kept here and not read from the object,
 * where a name such as "2" would jump to the top while it is typed.
 */
function useRows(names: string[]) {
  const [known, setKnown] = useState(() => names.map((name, key) => ({ key, name })));
  const unused = Math.max(-1, ...known.map(({ key }) => key)) + 1;
  const kept = known.filter(({ name }) => names.includes(name));
  const added = names.filter((name) => !kept.some((row) => row.name === name));
  const rows = [...kept, ...added.map((name, at) => ({ key: unused + at, name }))];
  if (added.length > 0 || kept.length < known.length) setKnown(rows);
  return [rows, setKnown] as const;
}

/** Names with values, such as headers. */
export function PairsControl({ card, label, schema, depth = 0, value, onChange }: ControlProps) {
  const { additionalProperties: values } = schema;
  const isFree = typeof values !== 'object' || isFreeForm(values);
  const files = typeof values === 'object' && values.editor === 'file' && values;
  const object = isObject(value) ? value : {};
  const [rows, setRows] = useRows(Object.keys(object));

  function rename(from: string, to: string) {
    setRows(rows.map((row) => (row.name === from ? { ...row, name: to } : row)));
    onChange(
      Object.fromEntries(
        Object.entries(object).map(([name, item]) => [name === from ? to : name, item]),
      ),
    );
  }

  const blank = files ? { $input: `file${rows.length > 0 ? rows.length + 1 : ''}` } : '';
  const unnamed = isFree ? 'It needs a name.' : 'Left out until it has a name.';
  const nameCodec = (name: string): Codec => ({
    format: textCodec.format,
    parse(text) {
      if (text === name || own(object, text) === undefined) return text;
      throw new Error(text === '' ? 'It needs a name.' : 'Already listed.');
    },
    remark: (text) => (text === '' && own(object, name) !== '' ? unnamed : undefined),
  });

  return (
    <div className="rows">
      {rows.map(({ key, name }, at) => (
        <div className="list-row pair" key={key} role="group" aria-label={`${label} ${at + 1}`}>
          <div className="pair-name">
            <TextBox
              label="Name"
              placeholder="Name"
              codec={nameCodec(name)}
              value={name}
              onChange={(next) => rename(name, textCodec.format(next))}
            />
          </div>
          <Cell
            card={card}
            label="Value"
            schema={files || (isFree ? ANYTHING : TEXT)}
            depth={depth + 1}
            value={own(object, name)}
            onChange={(next) => onChange(withKey(object, name, next ?? ''))}
          />
          <IconButton
            icon={X}
            label="Remove"
            onClick={() => onChange(rows.length > 1 ? withKey(object, name, undefined) : undefined)}
          />
        </div>
      ))}
      <AddRow
        to={label}
        disabled={'' in object}
        onAdd={() => onChange(withKey(object, '', blank))}
      />
    </div>
  );
}
