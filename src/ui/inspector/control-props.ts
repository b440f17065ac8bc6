import type { FieldSchema } from '../../engine/fields.ts';
import { isObject, withoutUndefined, type Json, type JsonObject } from '../../flow/json.ts';

/** What every control in a form is given. Undefined stands for a value that is left out. */
export interface ControlProps {
  /** The card whose form this is. */
  card: string;
  /** The field of the step's input, unless the control is for a part of one. */
  name?: string;
  label: string;
  schema: FieldSchema;
  value: Json | undefined;
  onChange: (value: Json | undefined) => void;
}

export function withKey(
  object: Json | undefined,
  key: string,
  value: Json | undefined,
): JsonObject {
  return withoutUndefined({ ...(isObject(object) ? object : {}), [key]: value }) as JsonObject;
}
