import { use } from 'react';
import { fits, partsOf } from '../../engine/fields.ts';
import { isObject, withKey, type Json } from '../../flow/json.ts';
import { valueAt } from '../../flow/path.ts';
import { possibleSources } from '../../workspace/wiring.ts';
import { Select } from '../controls/select.tsx';
import { TextBox } from '../controls/text-box.tsx';
import { SecretReference } from '../secrets/secret-reference.tsx';
import { useFlow, useSnapshot } from '../shell/context.ts';
import { Reach, type ControlProps } from './control-props.ts';
import type { ReferenceMode } from './mode.tsx';
import { InputReference, VariableReference } from './parameter-reference.tsx';

const SCRIPTS = {
  $template: { suffix: 'template', placeholder: 'Text with {{ steps.name.field }} in it' },
  $expr: { suffix: 'expression', placeholder: 'steps.name.rowCount > 0' },
};

export function ReferenceControl({ mode, ...control }: ControlProps & { mode: ReferenceMode }) {
  const { label, value, onChange } = control;
  if (mode === '$step') return <StepReference {...control} />;
  if (mode === '$secret') return <SecretReference {...control} />;
  if (mode === '$input') return <InputReference {...control} />;
  if (mode === '$variable') return <VariableReference {...control} />;

  const { suffix, placeholder } = SCRIPTS[mode];
  return (
    <TextBox
      multiline
      className="code"
      label={`${label} ${suffix}`}
      placeholder={placeholder}
      value={isObject(value) ? value[mode] : undefined}
      onChange={(next) => onChange(next === undefined ? undefined : withKey(value, mode, next))}
    />
  );
}

/** `body.items[0]` means the path `$.body.items[0]`. One plain key needs no `$`. */
const pathCodec = {
  format: (path: Json | undefined) => (typeof path === 'string' ? path.replace(/^\$\.?/, '') : ''),
  parse: (text: string) =>
    text === ''
      ? undefined
      : /^\$|^[^.[]+$/.test(text)
        ? text
        : `$${text.startsWith('[') ? '' : '.'}${text}`,
};

const ROWS_OR_REJECTS: [string, string][] = [
  ['', 'Good rows'],
  ['rejects', 'Rejects'],
];

function StepReference({ card, label, schema, value, onChange }: ControlProps) {
  const { catalogue } = useFlow();
  const { steps } = useSnapshot((snapshot) => snapshot.flow);
  const self = useSnapshot((snapshot) => snapshot.steps.get(card));
  const itself = self && use(Reach) === 'its own step too' ? [self] : [];
  const sources = [...itself, ...possibleSources(self, steps)].filter((step) =>
    fits(catalogue.get(step.component), schema),
  );
  const { $step, path } = isObject(value) ? value : { $step: '', path: undefined };
  const id = typeof $step === 'string' ? $step : '';
  if (sources.length === 0 && id === '')
    return (
      <p className="hint">No step before this one makes what it needs. Add one, and wire it in.</p>
    );

  const typeOf = (name: string) =>
    catalogue.get(steps.find((step) => step.id === name)?.component ?? '');
  const tablesOf = (name: string) => {
    if (schema.editor !== 'table' && schema.wired !== 'items') return [];
    const { input } = steps.find((step) => step.id === name) ?? {};
    return valueAt(input, ['skipBadRows']) === true ? ROWS_OR_REJECTS : partsOf(typeOf(name));
  };
  const source = typeOf(id);
  const parts = tablesOf(id);
  const isWhole = schema.editor !== undefined && schema.editor === source?.output.meta()?.editor;
  return (
    <div className="row">
      <Select
        label={label}
        value={id}
        options={sources.map((step) => [
          step.id,
          step === self ? `${step.id} (this step)` : step.id,
        ])}
        onChange={(next) =>
          onChange(withKey({ $step: next }, 'path', tablesOf(next)[0]?.[0] || undefined))
        }
      />
      {parts.length > 0 && (
        <Select
          label={`${label} part`}
          value={pathCodec.format(path)}
          options={parts}
          onChange={(next) => onChange(withKey(value, 'path', next || undefined))}
        />
      )}
      {id !== '' && parts.length === 0 && (!isWhole || path !== undefined) && (
        <TextBox
          className="code"
          label={`${label} path`}
          placeholder="All, or a path"
          codec={pathCodec}
          value={path}
          onChange={(next) => onChange(withKey(value, 'path', next))}
        />
      )}
    </div>
  );
}
