import { fits } from '../../engine/fields.ts';
import { isObject, withKey, type Json } from '../../flow/json.ts';
import { possibleSources } from '../../workspace/wiring.ts';
import { Select } from '../controls/select.tsx';
import { TextBox } from '../controls/text-box.tsx';
import { useFlow, useLinked, useSnapshot } from '../shell/context.ts';
import type { ControlProps } from './control-props.ts';
import { FilePicker } from './file-picker.tsx';
import type { Mode } from './mode.tsx';
import { inputsOf } from './problems.ts';

const BOXES = {
  $input: { suffix: 'input name', placeholder: 'Name of the input' },
  $variable: { suffix: 'variable name', placeholder: 'Name of the variable' },
  $template: {
    suffix: 'template',
    placeholder: 'Text with {{ steps.name.field }} in it',
    multiline: true,
  },
  $expr: { suffix: 'expression', placeholder: 'steps.name.rowCount > 0', multiline: true },
};

export function ReferenceControl({
  mode,
  ...control
}: ControlProps & { mode: Exclude<Mode, 'value'> }) {
  const { label, value, onChange } = control;
  const inputs = useLinked(inputsOf);
  if (mode === '$step') return <StepReference {...control} />;

  const { suffix, ...box } = BOXES[mode];
  const text = isObject(value) ? value[mode] : undefined;
  const file = mode === '$input' && inputs.find(({ name, isFile }) => isFile && name === text);
  return (
    <>
      <TextBox
        {...box}
        className="code"
        label={`${label} ${suffix}`}
        value={text}
        onChange={(next) => onChange(next === undefined ? undefined : withKey(value, mode, next))}
      />
      {file && <FilePicker input={file} />}
    </>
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

function StepReference({ card, label, schema, value, onChange }: ControlProps) {
  const { catalogue } = useFlow();
  const { steps } = useSnapshot((snapshot) => snapshot.flow);
  const self = useSnapshot((snapshot) => snapshot.steps.get(card));
  const sources = possibleSources(self, steps).filter((step) =>
    fits(catalogue.get(step.component), schema),
  );
  const { $step, path } = isObject(value) ? value : { $step: '', path: undefined };
  const id = typeof $step === 'string' ? $step : '';
  if (sources.length === 0 && id === '')
    return (
      <p className="hint">No step before this one makes what it needs. Add one, and wire it in.</p>
    );

  const source = catalogue.get(steps.find((step) => step.id === id)?.component ?? '');
  const isWhole = schema.editor !== undefined && schema.editor === source?.output.meta()?.editor;
  return (
    <div className="row">
      <Select
        label={label}
        value={id}
        options={sources.map((step) => [step.id, step.id])}
        onChange={(next) => onChange({ $step: next })}
      />
      {id !== '' && (!isWhole || path !== undefined) && (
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
