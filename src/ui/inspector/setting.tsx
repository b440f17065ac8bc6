import type { ComponentProps, ReactNode } from 'react';
import { z } from 'zod';
import type { FieldSchema } from '../../engine/fields.ts';
import { conditionSchema } from '../../flow/conditions.ts';
import type { Json } from '../../flow/json.ts';
import { TextBox } from '../controls/text-box.tsx';
import { Reach, type ControlProps } from './control-props.ts';
import { Field } from './field.tsx';
import type { CardProblem } from './problems.ts';

/* The parts that settings are made of. Unlike a step's input, they take no references. */

export function Labelled({
  label,
  hint,
  children,
}: {
  label: string;
  hint?: string;
  children: ReactNode;
}) {
  return (
    <div className="field spacer">
      <span className="field-label">{label}</span>
      {children}
      {hint && <p className="hint">{hint}</p>}
    </div>
  );
}

export function Setting({ hint, ...box }: ComponentProps<typeof TextBox> & { hint?: string }) {
  return (
    <Labelled label={box.label} hint={hint}>
      <TextBox {...box} />
    </Labelled>
  );
}

export function FixedField(field: Omit<ControlProps, 'card'> & { problems?: CardProblem[] }) {
  return (
    <Reach value="nothing">
      <Field card="" {...field} />
    </Reach>
  );
}

const CONDITIONS = z.toJSONSchema(z.array(conditionSchema), { io: 'input' }) as FieldSchema;

interface ConditionsProps extends Pick<ControlProps, 'label' | 'value' | 'onChange'> {
  hint?: string;
  problems: CardProblem[];
}

export function Conditions({ hint, onChange, ...field }: ConditionsProps) {
  const change = (rows: Json | undefined) =>
    onChange(Array.isArray(rows) && rows.length === 0 ? undefined : rows);
  return <FixedField {...field} schema={{ ...CONDITIONS, description: hint }} onChange={change} />;
}
