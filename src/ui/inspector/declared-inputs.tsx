import { X } from 'lucide-react';
import type { Parameter } from '../../flow/inputs.ts';
import { withKey, type Json } from '../../flow/json.ts';
import {
  declareInput,
  isDeclared,
  renameInput,
  typeOfInput,
  undeclareInput,
  withType,
  type InputType,
} from '../../workspace/declared-inputs.ts';
import { freeName } from '../../workspace/keys.ts';
import { inputFieldsOf } from '../../workspace/run-inputs.ts';
import { CheckBox } from '../controls/check-box.tsx';
import { IconButton } from '../controls/icon-button.tsx';
import { NameBox } from '../controls/name-box.tsx';
import { Select } from '../controls/select.tsx';
import { useFlow, useSnapshot } from '../shell/context.ts';
import { AddRow, useRowKeys } from './rows.tsx';
import { FixedField, Labelled, Setting } from './setting.tsx';
import { Misfits, TypedBox } from './typed-box.tsx';

const TYPES: Record<InputType, string> = {
  any: 'Anything',
  text: 'Text',
  number: 'Number',
  integer: 'Whole number',
  boolean: 'Yes or no',
  date: 'Date',
  choice: 'One of a list',
  list: 'List',
  object: 'Object',
  file: 'File',
};

const CHOICES = { type: 'array', items: { title: 'Choice', editor: 'scalar' } } as const;

/** The fields of the flow's input. One that is merely used is declared by its first edit here. */
export default function DeclaredInputs() {
  const document = useFlow();
  const inputs = inputFieldsOf(useSnapshot(({ flow }) => flow));
  const names = inputs.map(({ name }) => name);
  const keys = useRowKeys(names);
  const add = () =>
    declareInput(document, freeName('field', new Set(names)), { schema: { type: 'string' } });
  return (
    <div className="field">
      <p className="hint">
        What the flow takes. A run whose input does not fit is refused before it starts.
      </p>
      {inputs.map((input, at) => (
        <Declaration key={keys[at]} input={input} names={names} />
      ))}
      <AddRow to="Declared inputs" onAdd={add} />
    </div>
  );
}

function Declaration({
  input: { name, schema, required },
  names,
}: {
  input: Parameter;
  names: string[];
}) {
  const document = useFlow();
  const isKnown = useSnapshot(({ flow }) => isDeclared(flow, name));
  const type = typeOfInput(schema);
  const of = (key: string) => ({
    value: schema[key],
    onChange: (value: Json | undefined) =>
      document.inGesture(`input ${name} ${key}`, () =>
        declareInput(document, name, { schema: withKey(schema, key, value) }),
      ),
  });

  return (
    <div className="subform" role="group" aria-label={`Input ${name}`}>
      <div className="subform-head" data-even>
        <Labelled label="Name">
          <NameBox
            label="Input name"
            value={name}
            objection={(next) =>
              next !== name && names.includes(next) ? 'Another input has that name.' : undefined
            }
            onCommit={(next) => renameInput(document, name, next)}
          />
        </Labelled>
        <Labelled label="Type">
          <Select
            label="Type"
            value={type}
            options={Object.entries(TYPES)}
            onChange={(next) =>
              declareInput(document, name, { schema: withType(schema, next as InputType) })
            }
          />
        </Labelled>
        <IconButton
          icon={X}
          label="Remove input"
          disabled={!isKnown}
          onClick={() => undeclareInput(document, name)}
        />
      </div>
      {type === 'choice' && <FixedField label="Choices" schema={CHOICES} {...of('enum')} />}
      {type !== 'file' && (
        <Labelled label="Default">
          <TypedBox
            label="Default"
            schema={withKey(schema, 'default', undefined)}
            {...of('default')}
          />
          <Misfits schema={schema} value={schema.default} name="The default" />
        </Labelled>
      )}
      <Setting label="Help text" placeholder="Shown where it is asked for" {...of('description')} />
      <CheckBox
        label="Required"
        checked={required}
        onChange={(on) => declareInput(document, name, { required: on })}
      />
    </div>
  );
}
