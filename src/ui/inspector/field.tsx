import type { ControlProps } from './control-props.ts';
import { ListControl } from './list-control.tsx';
import { ModeMenu, useMode, type Mode } from './mode.tsx';
import { PairsControl } from './pairs-control.tsx';
import { ProblemLines } from './problem-lines.tsx';
import type { CardProblem } from './problems.ts';
import { ReferenceControl } from './reference-control.tsx';
import { ValueControl } from './value-control.tsx';

const SYNTAX: Partial<Record<Mode, string>> = {
  $template:
    'Makes text. Inside {{ }} goes JavaScript over steps, input and variables. For JSON, use an expression.',
  $expr: 'JavaScript over steps, input and variables, such as steps.read.rowCount.',
};

/** Their descriptions are about how a file writes them. */
const SELF_EVIDENT = new Set<unknown>(['table', 'file', 'flow']);

interface Props extends ControlProps {
  problems?: CardProblem[];
}

/** One labelled field of a form. Its value can be typed in, or come from somewhere else. */
export function Field({ problems = [], ...control }: Props) {
  const { label, schema } = control;
  const { setMode, onChange, ...menu } = useMode(control);
  const { mode } = menu;
  const hint = SELF_EVIDENT.has(schema.editor) ? undefined : schema.description;
  return (
    <div className="field" role="group" aria-label={`${label} field`}>
      <div className="field-head">
        <span className="field-label">{label}</span>
        {schema.editor !== 'code' && <ModeMenu label={label} {...menu} onChange={setMode} named />}
      </div>
      <Control {...control} mode={mode} onChange={onChange} />
      <ProblemLines problems={problems} />
      {control.value !== undefined && SYNTAX[mode] && <p className="hint">{SYNTAX[mode]}</p>}
      {hint && <p className="hint">{hint.replaceAll('`', '')}</p>}
    </div>
  );
}

/** A value inside a row of a list, with the same choice in less room. */
export function Cell({ startAs, ...control }: ControlProps & { startAs?: Mode }) {
  const { setMode, onChange, ...menu } = useMode(control, startAs);
  const { mode } = menu;
  return (
    <div className="cell">
      <div className="spacer">
        <Control {...control} mode={mode} onChange={onChange} />
      </div>
      <ModeMenu label={control.label} {...menu} onChange={setMode} />
    </div>
  );
}

function Control({ mode, ...control }: ControlProps & { mode: Mode }) {
  if (mode === 'value') return <ValueControl {...control} />;
  if (mode === 'fields') return <PairsControl {...control} />;
  if (mode === 'list') return <ListControl {...control} />;
  return <ReferenceControl mode={mode} {...control} />;
}
