import { z } from 'zod';
import type { JsonObject } from '../../flow/json.ts';

const TYPES = ['text', 'number', 'boolean', 'date', 'choice'] as const;

const field = z
  .strictObject({
    name: z
      .string()
      .min(1, 'is not filled in')
      .meta({ title: 'Name', description: 'Its key in the answer.' }),
    label: z.string().optional().meta({ title: 'Label', description: 'The name, if left out.' }),
    type: z
      .enum(TYPES)
      .prefault('text')
      .meta({
        title: 'Type',
        labels: {
          text: 'Text',
          number: 'Number',
          boolean: 'Yes or no',
          date: 'Date',
          choice: 'One of a list',
        },
      }),
    options: z
      .array(z.string().meta({ title: 'Option' }))
      .optional()
      .meta({
        title: 'Options',
        description: 'What a `choice` offers.',
        hiddenWhen: { field: 'type', values: TYPES.filter((type) => type !== 'choice') },
      }),
    required: z.boolean().optional().meta({ title: 'Required' }),
  })
  .refine(({ type, options = [] }) => type !== 'choice' || options.length > 0, {
    path: ['options'],
    error: 'must list what can be chosen',
  });

export const formFields = z
  .array(field)
  .max(100)
  .refine(
    (fields) => new Set(fields.map(({ name }) => name)).size === fields.length,
    'has two fields of one name',
  );

type Field = z.output<typeof field>;

function schemaOfField({ name, label = name, type, options = [], required }: Field): JsonObject {
  const kinds: Record<Field['type'], JsonObject> = {
    text: required ? { type: 'string', minLength: 1 } : { type: 'string' },
    number: { type: 'number' },
    boolean: { type: 'boolean' },
    date: { type: 'string', format: 'date' },
    choice: { enum: options },
  };
  return { title: label, ...kinds[type] };
}

/** The JSON Schema of an answer's values. */
export function schemaOfFields(fields: Field[]): JsonObject {
  return {
    type: 'object',
    properties: Object.fromEntries(fields.map((each) => [each.name, schemaOfField(each)])),
    required: fields.filter(({ required }) => required).map(({ name }) => name),
    additionalProperties: false,
  };
}

/** Every field is there, so that a reference to one that was left empty reads as null. */
export function valuesOf(fields: Field[], given: JsonObject = {}): JsonObject {
  return { ...Object.fromEntries(fields.map(({ name }) => [name, null])), ...given };
}
