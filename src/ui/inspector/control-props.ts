import { createContext } from 'react';
import type { FieldSchema } from '../../engine/fields.ts';
import type { Json, Path } from '../../flow/json.ts';

/** What every control in a form is given. Undefined stands for a value that is left out. */
export interface ControlProps {
  /** The card whose form this is. */
  card: string;
  /** Where the field is in the step, unless the control is for a part of one. */
  path?: Path;
  /** How many lists and objects of a free-form value stand around it. */
  depth?: number;
  label: string;
  schema: FieldSchema;
  value: Json | undefined;
  onChange: (value: Json | undefined) => void;
}

/** What the values in a part of a form may refer to. */
export const Reach = createContext<'nothing' | 'earlier steps' | 'its own step too'>(
  'earlier steps',
);

/** Set inside a field that may take a secret, with where its step would send that. */
export const SecretsAllowed = createContext<{ origin?: string; local?: boolean } | undefined>(
  undefined,
);

/** Whether a field takes any value at all, so that its shape is the user's choice. */
export const isFreeForm = ({ type, enum: options, editor, anyOf, wired }: FieldSchema) =>
  !(type ?? options ?? editor ?? anyOf) && wired !== 'items';
