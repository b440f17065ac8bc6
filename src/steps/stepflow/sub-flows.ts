import { z } from 'zod';
import { jsonId } from '../../blobs/store.ts';
import { StepFailure } from '../../engine/outcomes.ts';
import { finalFailure } from '../../engine/task.ts';
import { isObject, own } from '../../flow/json.ts';
import { quoted } from '../../tables/wording.ts';
import { textOf } from '../card-text.ts';
import { forEachItem, MAX_CONCURRENCY } from '../flow/each.ts';
import { anyValue, flowInput, flowOnCard } from '../flow/inputs.ts';
import { defineBuiltin, optional, withoutAlgorithm } from './builtin.ts';
import { stepflowOutcome, type StepflowOutcome } from './outcome.ts';

const OUTCOME = '`{ outcome: "success", result }` or `{ outcome: "failed", error }`';

/** A UUID of version 8, which is the one for ids made from a hash. A replay gives the same. */
async function uuidFor(key: string): Promise<string> {
  return (await jsonId(key)).replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-8$3-8$4-$5');
}

export const evalStep = defineBuiltin('eval', {
  title: 'Run a stored flow',
  description:
    'Runs a flow that is stored as a blob, and gives its outcome. If that flow fails, this step still succeeds.',
  input: z.object({
    flow_id: z.preprocess(withoutAlgorithm, flowInput).meta({
      title: 'Flow',
      description: "The id that `put_blob` gave a flow, or another flow's name.",
    }),
    input: anyValue.optional().meta({ title: 'Input', description: 'What the flow is given.' }),
  }),
  output: z.unknown().meta({ description: `\`{ result, run_id }\`. \`result\` is ${OUTCOME}.` }),
  wire: 'input',
  calls: { field: 'flow_id', standalone: true },
  describe: ({ flow_id }) => flowOnCard(flow_id),

  async run({ flow_id, input = {} }, context) {
    const body = await context.open(flow_id, { total: 1 });
    const result = stepflowOutcome(await body.run(0, input));
    return { result, run_id: await uuidFor(context.key) };
  },
});

export const map = defineBuiltin('map', {
  title: 'Map a flow over a list',
  description:
    'Runs a flow for every item of a list, side by side, and gives each outcome. An item that has finished is never repeated.',
  input: z.object({
    workflow: flowInput,
    items: z.array(anyValue).meta({ title: 'Items', description: "Each is one pass's input." }),
    max_concurrency: optional(z.int().min(1)).meta({
      title: 'Items at once',
      description: 'If left out, all of them, up to 1,000.',
    }),
  }),
  output: z.unknown().meta({
    description: `\`{ results, successful, failed }\`. Each result is ${OUTCOME}.`,
  }),
  wire: 'items',
  calls: { field: 'workflow', standalone: true },

  describe({ workflow, max_concurrency }) {
    const atOnce = textOf(max_concurrency);
    return [flowOnCard(workflow), atOnce && `${atOnce} at once`].filter(Boolean).join(', ');
  },

  async run({ workflow, items, max_concurrency = Infinity }, context) {
    const body = await context.open(workflow, { loop: true, total: items.length });
    const results: StepflowOutcome[] = [];
    const concurrency = Math.min(max_concurrency, MAX_CONCURRENCY);
    await forEachItem(items, concurrency, context, async (index, item) => {
      results[index] = stepflowOutcome(await body.run(index, item));
    });
    const failed = results.filter(({ outcome }) => outcome === 'failed').length;
    return { results, successful: results.length - failed, failed };
  },
});

export const iterate = defineBuiltin('iterate', {
  title: 'Iterate a flow',
  description:
    'Runs a flow until its output has a `result`. An output with `next` gives the input of another pass.',
  input: z.object({
    flow: flowInput,
    initial_input: anyValue.meta({
      title: 'First input',
      description: 'What the first pass is given.',
    }),
    max_iterations: optional(z.int().min(0)).meta({
      title: 'Most passes',
      description: '1,000 if left out.',
    }),
  }),
  output: z.unknown().meta({
    description:
      '`{ result, iterations, terminated }`. If it ran out of passes, `terminated` is true and `result` is the last `next`.',
  }),
  wire: 'initial_input',
  calls: { field: 'flow', standalone: true },
  describe: ({ flow }) => flowOnCard(flow),

  async run({ flow, initial_input, max_iterations = 1000 }, context) {
    const body = await context.open(flow, { loop: true });
    let value = initial_input;
    for (let iterations = 1; iterations <= max_iterations; iterations++) {
      const end = await body.run(iterations - 1, value);
      if (end.status === 'failed') {
        const { message, code, details } = end.error;
        throw new StepFailure(message, { code, details: { ...details, index: iterations - 1 } });
      }
      const output = isObject(end.output) ? end.output : {};
      const [result, next] = [own(output, 'result'), own(output, 'next')];
      if (result !== undefined) return { result, iterations, terminated: false };
      if (next === undefined) {
        const message = `Its flow must give an object with "result" or "next", but pass ${iterations} gave ${quoted(end.output)}.`;
        throw finalFailure('COMPONENT_FAILED', message);
      }
      value = next;
    }
    return { result: value, iterations: max_iterations, terminated: true };
  },
});
