import { Braces, ChevronDown, LogIn, Pencil, Spline, SquareFunction, Variable } from 'lucide-react';
import { useState } from 'react';
import type { Json } from '../../flow/json.ts';
import { referenceKind } from '../../flow/references.ts';
import { Menu } from '../controls/menu.tsx';
import type { ControlProps } from './control-props.ts';

const MODES = {
  value: { label: 'Fixed value', icon: Pencil },
  $step: { label: 'From a step', icon: Spline },
  $input: { label: 'From the input', icon: LogIn },
  $variable: { label: 'Variable', icon: Variable },
  $template: { label: 'Template', icon: Braces },
  $expr: { label: 'Expression', icon: SquareFunction },
};

/** Where a field's value comes from. Rarer references, such as `$if`, are edited as a value. */
export type Mode = keyof typeof MODES;

function modeOf(value: Json): Mode {
  const kind = referenceKind(value);
  return kind && kind in MODES ? (kind as Mode) : 'value';
}

/** A value says its own mode. The choice only needs remembering while the field is empty. */
export function useMode({ value, schema, onChange }: ControlProps, startAs?: Mode) {
  const usual = schema.editor === 'table' ? '$step' : schema.editor === 'file' ? '$input' : 'value';
  const [chosen, setChosen] = useState<Mode>(
    startAs ?? (value === undefined ? usual : modeOf(value)),
  );
  const mode = value === undefined || value === '' ? chosen : modeOf(value);

  function setMode(next: Mode) {
    setChosen(next);
    if (next === mode) return;
    onChange(next === '$template' && typeof value === 'string' ? { $template: value } : undefined);
  }
  return [mode, setMode] as const;
}

interface Props {
  label: string;
  mode: Mode;
  onChange: (mode: Mode) => void;
  /** Whether there is room for the mode's name. */
  named?: boolean;
}

export function ModeMenu({ label, mode, onChange, named }: Props) {
  const { icon: Icon, label: name } = MODES[mode];
  const items = (Object.keys(MODES) as Mode[]).map((each) => ({
    ...MODES[each],
    current: each === mode,
    onSelect: () => onChange(each),
  }));
  return (
    <Menu groups={[items]}>
      <button
        className={named ? 'mode-button' : 'icon-button'}
        aria-label={`${name}: change where ${label} comes from`}
        title={name}
      >
        {named ? name : <Icon />}
        {named && <ChevronDown />}
      </button>
    </Menu>
  );
}
