import { z } from 'zod';
import { StepFailure } from '../../engine/outcomes.ts';
import type { StepContext } from '../../engine/step-context.ts';
import { defineStep } from '../../engine/step-type.ts';
import { isObject, typeName, type Json, type JsonObject } from '../../flow/json.ts';
import { isTableHandle } from '../../tables/handle.ts';
import { textOf, wordFor } from '../card-text.ts';
import { anyValue } from './inputs.ts';

const LABELS = {
  append: 'Append them into one list',
  first: 'Take the first that has a result',
  combine: 'Combine their fields into one object',
  list: 'List them as they are',
};
const ON_CARD = {
  append: 'append',
  first: 'first with a result',
  combine: 'combine fields',
  list: 'as a list',
};

const unfit = (message: string) =>
  new StepFailure(message, { code: 'INVALID_INPUT', retry: false });

async function append(parts: Json[], context: StepContext) {
  if (!parts.some(isTableHandle)) return parts.flat();
  const tables = parts.map((part) => {
    if (isTableHandle(part)) return part;
    const rows = [part].flat();
    const stray = rows.find((row) => !isObject(row));
    if (stray === undefined) return rows as JsonObject[];
    throw unfit(
      `A table can be appended only to tables and objects, but one input holds ${typeName(stray)}.`,
    );
  });
  return (await import('../../tables/append.ts')).appendTables(tables, context);
}

function combine(parts: Json[]): JsonObject {
  const stray = parts.find((part) => !isObject(part) || isTableHandle(part));
  if (stray === undefined)
    return Object.fromEntries((parts as JsonObject[]).flatMap(Object.entries));
  const kind = isTableHandle(stray) ? 'a table' : typeName(stray);
  throw unfit(
    `Only objects can be combined, but one input is ${kind}. Use the mode "append" or "list".`,
  );
}

export const merge = defineStep({
  name: '/flow/merge',
  title: 'Merge',
  description:
    'Joins branches again. It waits for all of them, leaves out those that were skipped, and runs in any case.',
  family: 'Logic',
  input: z.strictObject({
    inputs: z
      .array(anyValue.meta({ title: 'Input', wired: 'value' }))
      .prefault([])
      .meta({
        title: 'Inputs',
        description: 'The results to merge, in their order.',
        ordered: true,
      }),
    mode: z.enum(['append', 'first', 'combine', 'list']).prefault('append').meta({
      title: 'How',
      description:
        'An input that is null is left out, except by `list`. Where fields are combined, the later of two wins.',
      labels: LABELS,
    }),
  }),
  output: z
    .unknown()
    .meta({ description: 'What the mode makes. Appending gives a table if any input is one.' }),
  initial: { inputs: [] },
  wire: 'inputs',
  joins: 'inputs',
  describe: ({ mode }) => wordFor(ON_CARD, textOf(mode) || 'append'),

  async run({ inputs, mode }, context) {
    if (mode === 'list') return inputs;
    const parts = inputs.filter((part) => part !== null);
    if (mode === 'first') return parts[0] ?? null;
    return mode === 'combine' ? combine(parts) : append(parts, context);
  },
});
