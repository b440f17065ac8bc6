import type { ControlProps } from './control-props.ts';
import { ModeMenu, useMode, type Mode } from './mode.tsx';
import type { CardProblem } from './problems.ts';
import { ReferenceControl } from './reference-control.tsx';
import { ValueControl } from './value-control.tsx';

const SYNTAX: Partial<Record<Mode, string>> = {
  $template:
    'Makes text. Inside {{ }} goes JavaScript over steps, input and variables. For JSON, use an expression.',
  $expr: 'JavaScript over steps, input and variables, such as steps.read.rowCount.',
};

interface Props extends ControlProps {
  problems?: CardProblem[];
  /** How to fill the field while it is empty. */
  startAs?: Mode;
}

/** One labelled field of a form. Its value can be typed in, or come from somewhere else. */
export function Field({ problems = [], startAs, ...control }: Props) {
  const { label, schema } = control;
  const { mode, setMode, onChange } = useMode(control, startAs);
  const hint =
    schema.editor === 'table' || schema.editor === 'file' ? undefined : schema.description;
  return (
    <div className="field" role="group" aria-label={`${label} field`}>
      <div className="field-head">
        <span className="field-label">{label}</span>
        {schema.editor !== 'code' && (
          <ModeMenu label={label} mode={mode} onChange={setMode} named />
        )}
      </div>
      <Control {...control} mode={mode} onChange={onChange} />
      {problems.map(({ brief }, at) => (
        <p key={at} className="problem">
          {brief}
        </p>
      ))}
      {control.value !== undefined && SYNTAX[mode] && <p className="hint">{SYNTAX[mode]}</p>}
      {hint && <p className="hint">{hint.replaceAll('`', '')}</p>}
    </div>
  );
}

/** A value inside a row of a list, with the same choice in less room. */
export function Cell(control: ControlProps) {
  const { mode, setMode, onChange } = useMode(control);
  return (
    <div className="cell">
      <div className="spacer">
        <Control {...control} mode={mode} onChange={onChange} />
      </div>
      <ModeMenu label={control.label} mode={mode} onChange={setMode} />
    </div>
  );
}

function Control({ mode, ...control }: ControlProps & { mode: Mode }) {
  return mode === 'value' ? (
    <ValueControl {...control} />
  ) : (
    <ReferenceControl mode={mode} {...control} />
  );
}
