import { z } from 'zod';
import { isFile } from '../../blobs/file.ts';
import type { StepContext } from '../../engine/step-context.ts';
import { defineStep } from '../../engine/step-type.ts';
import type { Json } from '../../flow/json.ts';
import { tableHandleSchema, type TableHandle } from '../../tables/handle.ts';
import { textOf } from '../card-text.ts';
import { anyValue, flowInput, flowOnCard, variablesInput } from './inputs.ts';

export const MAX_CONCURRENCY = 1000;

/** A table's rows come a batch at a time, so that it may be larger than memory. */
async function* numbered(
  items: Json[] | TableHandle,
  context: StepContext,
): AsyncGenerator<[number, Json]> {
  if (Array.isArray(items)) {
    yield* items.entries();
    return;
  }
  const { openTable, toObject } = await import('../../tables/table.ts');
  const { columns, batches } = openTable(items, context);
  let index = 0;
  for await (const batch of batches)
    for (const row of batch) yield [index++, toObject(row, columns)];
}

const countOf = (items: Json[] | TableHandle) =>
  Array.isArray(items) ? items.length : items.rowCount;

/** Takes the items in their order, with up to `concurrency` of them under way. */
export async function forEachItem(
  items: Json[] | TableHandle,
  concurrency: number,
  context: StepContext,
  work: (index: number, item: Json) => Promise<void>,
): Promise<void> {
  const source = numbered(items, context);
  const worker = async () => {
    for await (const [index, item] of source) await work(index, item);
  };
  await Promise.all(Array.from({ length: Math.min(concurrency, countOf(items)) }, worker));
}

export const each = defineStep({
  name: '/flow/each',
  title: 'For each',
  description:
    'Runs a flow for each item of a list or row of a table, with the item as its input. An item that has finished is never repeated.',
  family: 'Loops and calls',
  input: z.strictObject({
    items: z
      .union([z.array(anyValue), tableHandleSchema], {
        error: ({ input }) =>
          isFile(input)
            ? 'must be a list or a table, but is a file. Put a /table/read step in between'
            : 'must be a list or a table',
      })
      .meta({ title: 'Items', description: 'A list, or a table.', wired: 'items' }),
    flow: flowInput.meta({ looped: true }),
    concurrency: z.int().min(1).max(MAX_CONCURRENCY).prefault(1).meta({
      title: 'Items at once',
      description: 'One if left out. An item that waits counts too.',
    }),
    onItemError: z
      .enum(['fail', 'collect'])
      .prefault('fail')
      .meta({
        title: 'If an item fails',
        description: 'Whether the first failure ends the loop.',
        labels: { fail: 'Stop, and fail this step', collect: 'Go on, and list the failures' },
      }),
    omit: z
      .enum(['skipped', 'empty', 'nothing'])
      .prefault('skipped')
      .meta({
        title: 'Leave out of the results',
        description: "`skipped` is an item whose output is a skipped step's. `empty` is any null.",
        labels: { skipped: 'Skipped items', empty: 'Skipped and empty items', nothing: 'Nothing' },
        advanced: true,
      }),
    variables: variablesInput,
  }),
  output: z.unknown().meta({
    description:
      'The outputs, in item order. With `collect`, `{ results, failures: [{ index, item, error }] }`.',
  }),
  wire: 'items',
  calls: { field: 'flow' },

  describe({ flow, concurrency }) {
    const atOnce = textOf(concurrency);
    return [flowOnCard(flow), atOnce !== '' && atOnce !== '1' && `${atOnce} at once`]
      .filter(Boolean)
      .join(', ');
  },

  async run({ items, flow, concurrency, onItemError, omit, variables }, context) {
    const fatal = onItemError === 'fail';
    const body = await context.open(flow, { variables, fatal, loop: true, total: countOf(items) });
    const outputs: Json[] = [];
    const failures: { index: number; item: Json; error: unknown }[] = [];
    await forEachItem(items, concurrency, context, async (index, item) => {
      const outcome = await body.run(index, item);
      if (outcome.status === 'failed') {
        failures.push({ index, item, error: outcome.error });
      } else if (
        !{ skipped: outcome.skipped, empty: outcome.output === null, nothing: false }[omit]
      ) {
        outputs[index] = outcome.output;
      }
    });
    // This closes the holes that failed and omitted items left.
    const results = Object.values(outputs);
    return fatal ? results : { results, failures: failures.sort((a, b) => a.index - b.index) };
  },
});
