import { z } from 'zod';
import { defineStep } from '../../engine/step-type.ts';
import { HANDLER, PLACEHOLDER } from '../../flow/handler-steps.ts';
import { isObject, type JsonObject } from '../../flow/json.ts';
import { code } from './code.ts';
import { joinContexts, withChanges } from './context.ts';

const context = z
  .unknown()
  .refine(
    (part) => part === null || isObject(part),
    'must be an object',
  ) as z.ZodType<JsonObject | null>;

export const handlerInput = z.strictObject({
  contexts: z.array(context).prefault([]).meta({
    title: 'Contexts',
    description: "The run's input, or the results of the Handler steps before this one.",
  }),
  source: z.string().optional().meta({
    title: 'Source',
    description:
      'A module whose default export takes the context, and returns the fields to add or change. Left out, the step only merges.',
    editor: 'code',
  }),
});

export const handler = defineStep({
  name: HANDLER,
  title: 'Handler',
  description:
    'Adds to a context that is handed from step to step. A program can put a function of its own in its place.',
  family: 'Logic',
  input: handlerInput,
  output: z.object({ context: z.unknown() }).meta({
    description: '`context`, and a record of when each field changed, by which branches merge.',
  }),
  initial: { contexts: [], source: PLACEHOLDER },
  wire: 'contexts',
  describe: (input) => (input.source ? code.describe(input) : 'merge the contexts'),

  async run({ contexts, source }, step) {
    const passed = joinContexts(contexts);
    if (!source) return passed;
    return withChanges(passed, await code.run({ source, data: passed.context }, step));
  },
});
