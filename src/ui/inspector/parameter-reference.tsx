import { LOOP_INDEX } from '../../flow/inputs.ts';
import { isObject, withKey, type Json } from '../../flow/json.ts';
import { pathTo } from '../../workspace/branches.ts';
import { WHOLE_INPUT } from '../../workspace/run-inputs.ts';
import { Combo } from '../controls/combo.tsx';
import { TextBox } from '../controls/text-box.tsx';
import { useFlow, useLinked } from '../shell/context.ts';
import { useCalls, useTrail } from '../workspace/trail.ts';
import type { ControlProps } from './control-props.ts';
import { FilePicker } from './file-picker.tsx';
import { inputsOf } from './problems.ts';

const choice = (
  { value, onChange }: ControlProps,
  kind: string,
  label: string,
  path: string,
  more = {},
) => ({
  label,
  current: isObject(value) && value[kind] === path,
  onSelect: () => onChange({ [kind]: path, ...more }),
});

/** A field of the input, or all of it. In a loop's body that is the item. */
export function InputReference(control: ControlProps) {
  const { label, value, onChange } = control;
  const { key } = useFlow();
  const inputs = useLinked(inputsOf).filter(({ kind }) => kind === 'input');
  const calls = useCalls();
  const { to, fields } = useTrail();
  const path = isObject(value) ? value.$input : undefined;
  const isWhole = path === WHOLE_INPUT || path === '' || path === null;
  const whole = calls.some(({ looped }) => looped) ? 'The whole item' : 'The whole input';
  const names = new Set([...(to === key ? fields : []), ...inputs.map(({ name }) => name)]);
  names.delete(WHOLE_INPUT);
  const file = inputs.find(({ name, isFile }) => isFile && name === path);
  const emptied = calls.length > 0 ? { $input: WHOLE_INPUT } : undefined;

  return (
    <>
      <Combo
        label="Pick from the input"
        groups={[
          [choice(control, '$input', whole, WHOLE_INPUT)],
          [...names].map((name) => choice(control, '$input', name, pathTo(name))),
        ]}
      >
        <TextBox
          className="code"
          label={`${label} input name`}
          placeholder={
            isWhole ? (control.depth ? whole : `${whole}, or type a field`) : 'Name of the input'
          }
          codec={{
            format: (text) => (isWhole || typeof text !== 'string' ? '' : text),
            parse: orNothing,
          }}
          value={path}
          onChange={(next) => onChange(next === undefined ? emptied : { $input: next })}
        />
      </Combo>
      {file && <FilePicker input={file} />}
    </>
  );
}

const orNothing = (text: string): Json | undefined => text || undefined;

export function VariableReference(control: ControlProps) {
  const { label, value, onChange } = control;
  const known = useLinked(inputsOf).filter(
    ({ kind, name }) => kind === 'variables' && name !== LOOP_INDEX,
  );
  const isLooped = useCalls().some(({ looped }) => looped);
  // With a default, the body can also be tried on its own.
  const index = choice(control, '$variable', `${LOOP_INDEX}: which pass, from 0`, LOOP_INDEX, {
    default: 0,
  });
  return (
    <Combo
      label="Pick a variable"
      groups={[
        isLooped ? [index] : [],
        known.map(({ name }) => choice(control, '$variable', name, pathTo(name))),
      ]}
    >
      <TextBox
        className="code"
        label={`${label} variable name`}
        placeholder="Name of the variable"
        value={isObject(value) ? value.$variable : undefined}
        onChange={(next) =>
          onChange(next === undefined ? undefined : withKey(value, '$variable', next))
        }
      />
    </Combo>
  );
}
