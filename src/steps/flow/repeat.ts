import { z } from 'zod';
import { StepFailure } from '../../engine/outcomes.ts';
import { defineStep } from '../../engine/step-type.ts';
import { conditionSchema, conditionText } from '../../flow/conditions.ts';
import type { Json } from '../../flow/json.ts';
import { counted, quoted } from '../../tables/wording.ts';
import { conditionOnCard, listOf } from '../card-text.ts';
import { anyValue, flowInput, flowOnCard, variablesInput } from './inputs.ts';

export const repeat = defineStep({
  name: '/flow/repeat',
  title: 'Repeat until',
  description:
    "Runs a flow again and again until its output meets the conditions. Each pass's output is the next one's input.",
  family: 'Loops and calls',
  input: z.strictObject({
    flow: flowInput.meta({ looped: true }),
    input: anyValue
      .optional()
      .meta({ title: 'First input', description: 'What the first pass is given.' }),
    until: z.array(conditionSchema).min(1).meta({
      title: 'Until',
      description: "It ends when a pass's output meets all of these.",
    }),
    keep: z
      .enum(['last', 'all'])
      .prefault('last')
      .meta({
        title: 'Result',
        labels: { last: 'The last output', all: 'A list of every output' },
      }),
    maxPasses: z.int().min(1).max(1_000_000).prefault(1000).meta({
      title: 'Most passes',
      description: 'It fails if it has not ended by then. 1,000 if left out.',
      advanced: true,
    }),
    variables: variablesInput,
  }),
  output: z
    .unknown()
    .meta({ description: 'The last output. With `keep: all`, a list of them all.' }),
  initial: { until: [{ field: 'done', operator: 'eq', value: true }] },
  wire: 'input',
  calls: { field: 'flow' },

  describe({ flow, until }) {
    const conditions = listOf(until, (row) => conditionOnCard(row, 'output'), ' and ');
    return `${flowOnCard(flow)}${conditions && ` until ${conditions}`}`.trim();
  },

  async run({ flow, input = {}, until, keep, maxPasses, variables }, context) {
    const { firstUnmet, sandboxedMatcher } = await import('../../engine/conditions.ts');
    const body = await context.open(flow, { variables, fatal: true, loop: true });
    const outputs: Json[] = [];
    for (let pass = 0, value = input; ; pass++) {
      const outcome = await body.run(pass, value);
      if (outcome.status === 'succeeded') value = outcome.output;
      if (keep === 'all') outputs.push(value);
      const unmet = await firstUnmet(until, value, sandboxedMatcher(context));
      if (!unmet) return keep === 'all' ? outputs : value;
      if (pass + 1 < maxPasses) continue;
      throw new StepFailure(
        `It has not ended after ${counted(maxPasses, 'time')}: it needs that ${conditionText(unmet.condition)}, but that is ${quoted(unmet.found)}. Check the condition, or raise "maxPasses".`,
        { retry: false },
      );
    }
  },
});
