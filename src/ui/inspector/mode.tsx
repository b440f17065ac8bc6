import {
  Braces,
  ChevronDown,
  Equal,
  KeyRound,
  List,
  LogIn,
  Rows3,
  Spline,
  SquareFunction,
  Variable,
} from 'lucide-react';
import { use, useState } from 'react';
import type { FieldSchema } from '../../engine/fields.ts';
import { isObject, sameJson, type Json } from '../../flow/json.ts';
import { referenceKind, referencesIn } from '../../flow/references.ts';
import { member } from '../../flow/script.ts';
import { callsTo } from '../../workspace/calls.ts';
import { WHOLE_INPUT } from '../../workspace/run-inputs.ts';
import { textCodec } from '../controls/codecs.ts';
import { Menu } from '../controls/menu.tsx';
import { useFlow } from '../shell/context.ts';
import { isFreeForm, Reach, SecretsAllowed, type ControlProps } from './control-props.ts';

const SHAPES = {
  value: { label: 'Fixed value', icon: Equal },
  fields: { label: 'Named fields', icon: Rows3 },
  list: { label: 'List', icon: List },
};
const REFERENCES = {
  $step: { label: 'From a step', icon: Spline },
  $input: { label: 'From the input', icon: LogIn },
  $variable: { label: 'Variable', icon: Variable },
  $template: { label: 'Template', icon: Braces },
  $expr: { label: 'Expression', icon: SquareFunction },
  $secret: { label: 'Secret', icon: KeyRound },
};
const MODES = { ...SHAPES, ...REFERENCES };

/** Where a field's value comes from. Rarer references, such as `$if`, are edited as a value. */
export type Mode = keyof typeof MODES;
export type ReferenceMode = keyof typeof REFERENCES;

/** Beyond these, a value reads better as JSON than as rows. */
const MOST_ROWS = 20;
const DEEPEST = 2;

function modeOf(value: Json, { schema, depth = 0 }: ControlProps): Mode {
  const kind = referenceKind(value);
  if (kind) return kind in MODES ? (kind as Mode) : 'value';
  if (typeof value !== 'object' || value === null || !isFreeForm(schema)) return 'value';
  if (depth > DEEPEST || Object.keys(value).length > MOST_ROWS) return 'value';
  return Array.isArray(value) ? 'list' : 'fields';
}

function usualMode({ editor, wired }: FieldSchema): Mode {
  return editor === 'table' || wired ? '$step' : editor === 'file' ? '$input' : 'value';
}

const mayBeText = ({ type, enum: options }: FieldSchema) =>
  !options && (type ?? 'string') === 'string';

/** Rows and JSON are two views of one value. */
function isSameValueIn(value: Json | undefined, mode: Mode): boolean {
  if (typeof value !== 'object' || value === null || referenceKind(value)) return false;
  return mode === 'value' || mode === (Array.isArray(value) ? 'list' : 'fields');
}

/** What a value becomes when its field is switched to a mode, where it can become anything. */
function converted(value: Json | undefined, mode: Mode): Json | undefined {
  if (value === undefined || value === '') return undefined;
  if (mode === 'value') return isObject(value) ? value.$template : undefined;
  if (mode === 'list') return [value];
  if (mode === 'fields') {
    const name = isObject(value) && typeof value.$step === 'string' && value.$step;
    return { [name || 'value']: value };
  }
  if (mode === '$template' && isObject(value) && typeof value.$secret === 'string')
    return { $template: `{{ ${member('secrets', value.$secret)} }}` };
  if (referencesIn(value).length > 0) return undefined;
  if (mode === '$template') return { $template: textCodec.format(value) };
  return mode === '$expr' ? { $expr: JSON.stringify(value, null, 2) } : undefined;
}

/**
 * A value says its own mode, unless it is empty or is being typed: a box must not turn into another
 * under the caret. Switching away from a mode and back loses nothing.
 */
export function useMode(control: ControlProps, startAs?: Mode) {
  const { value, schema, onChange } = control;
  const flow = useFlow();
  const isFixed = use(Reach) === 'nothing';
  const takesSecret = use(SecretsAllowed) !== undefined && mayBeText(schema);
  const [last, setLast] = useState({
    mode: value === undefined ? (startAs ?? usualMode(schema)) : modeOf(value, control),
    value,
  });
  const [setAside, keep] = useState<Partial<Record<Mode, Json>>>({});
  const isOwn = value === undefined || value === '' || sameJson(value, last.value);
  const mode = isOwn ? last.mode : modeOf(value, control);

  function change(next: Json | undefined, inMode = mode) {
    setLast({ mode: inMode, value: next });
    onChange(next);
  }

  function setMode(next: Mode) {
    if (next === mode) return;
    keep({ ...setAside, [mode]: value });
    // A flow that is called mostly wants all that it is given.
    const whole =
      next === '$input' && callsTo(flow).length > 0 ? { $input: WHOLE_INPUT } : undefined;
    change(
      isSameValueIn(value, next) ? value : (setAside[next] ?? converted(value, next) ?? whole),
      next,
    );
  }

  const shapes = (isFreeForm(schema) ? Object.keys(SHAPES) : ['value']) as Mode[];
  const references = Object.keys(REFERENCES).filter((each) => each !== '$secret' || takesSecret);
  const choices = isFixed ? [shapes] : [shapes, references as Mode[]];
  return { mode, choices, setMode, onChange: (next: Json | undefined) => change(next) };
}

interface Props {
  label: string;
  mode: Mode;
  choices: Mode[][];
  onChange: (mode: Mode) => void;
  /** Whether there is room for the mode's name. */
  named?: boolean;
}

export function ModeMenu({ label, mode, choices, onChange, named }: Props) {
  const { icon: Icon, label: name } = MODES[mode];
  if (choices.flat().length === 1) return null;
  const groups = choices.map((modes) =>
    modes.map((each) => ({
      ...MODES[each],
      current: each === mode,
      onSelect: () => onChange(each),
    })),
  );
  return (
    <Menu groups={groups}>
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
