import { Braces, ChevronDown, Equal, LogIn, Spline, SquareFunction, Variable } from 'lucide-react';
import { useState } from 'react';
import { isObject, sameJson, type Json } from '../../flow/json.ts';
import { referenceKind, referencesIn } from '../../flow/references.ts';
import { textCodec } from '../controls/codecs.ts';
import { Menu } from '../controls/menu.tsx';
import type { ControlProps } from './control-props.ts';

const MODES = {
  value: { label: 'Fixed value', icon: Equal },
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

/** What a value becomes when its field is switched to a mode, where it can become anything. */
function converted(value: Json | undefined, mode: Mode): Json | undefined {
  if (value === undefined || value === '') return undefined;
  if (mode === 'value') return isObject(value) ? value.$template : undefined;
  if (referencesIn(value).length > 0) return undefined;
  if (mode === '$template') return { $template: textCodec.format(value) };
  return mode === '$expr' ? { $expr: JSON.stringify(value, null, 2) } : undefined;
}

/**
 * A value says its own mode, unless it is empty or is being typed: a box must not turn into another
 * under the caret. Switching away from a mode and back loses nothing.
 */
export function useMode({ value, schema, onChange }: ControlProps, startAs?: Mode) {
  const usual = schema.editor === 'table' ? '$step' : schema.editor === 'file' ? '$input' : 'value';
  const [last, setLast] = useState({
    mode: value === undefined ? (startAs ?? usual) : modeOf(value),
    value,
  });
  const [setAside, keep] = useState<Partial<Record<Mode, Json>>>({});
  const mode =
    value === undefined || value === '' || sameJson(value, last.value) ? last.mode : modeOf(value);

  function change(next: Json | undefined, inMode = mode) {
    setLast({ mode: inMode, value: next });
    onChange(next);
  }

  function setMode(next: Mode) {
    if (next === mode) return;
    keep({ ...setAside, [mode]: value });
    change(setAside[next] ?? converted(value, next), next);
  }
  return { mode, setMode, onChange: (next: Json | undefined) => change(next) };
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
        className="mode-button"
        aria-label={`${name}: change where ${label} comes from`}
        title={name}
      >
        {named ? name : <Icon />}
        <ChevronDown />
      </button>
    </Menu>
  );
}
