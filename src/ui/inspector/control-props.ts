import type { FieldSchema } from '../../engine/fields.ts';
import type { Json } from '../../flow/json.ts';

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
