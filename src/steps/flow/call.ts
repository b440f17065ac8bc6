import { z } from 'zod';
import { describeFailure } from '../../engine/describe.ts';
import { StepFailure, Wait } from '../../engine/outcomes.ts';
import { defineStep } from '../../engine/step-type.ts';
import { asMilliseconds } from '../../flow/duration.ts';
import {
  anyValue,
  asKey,
  durationInput,
  flowInput,
  flowOnCard,
  keyInput,
  variablesInput,
} from './inputs.ts';

const input = anyValue.optional().meta({ title: 'Input', description: 'What the flow is given.' });

export const call = defineStep({
  name: '/flow/call',
  title: 'Call a flow',
  description:
    'Runs another flow as a part of this run. If this run fails later, its steps are compensated too.',
  family: 'Loops and calls',
  input: z.strictObject({ flow: flowInput, input, variables: variablesInput }),
  output: z.unknown().meta({ description: "The flow's output." }),
  wire: 'input',
  calls: { field: 'flow' },
  describe: ({ flow }) => flowOnCard(flow),

  async run({ flow, input = {}, variables }, context) {
    const body = await context.open(flow, { variables, fatal: true, total: 1 });
    const outcome = await body.run(0, input);
    return outcome.status === 'succeeded' ? outcome.output : null;
  },
});

export const start = defineStep({
  name: '/flow/start',
  title: 'Start a child run',
  description:
    'Starts another flow as a run of its own, linked to this one. It has its own place in the queue and in the history.',
  family: 'Loops and calls',
  input: z.strictObject({
    flow: flowInput,
    input,
    wait: z.boolean().prefault(true).meta({
      title: 'Wait for it to end',
      description:
        'True if left out. A child that is waited for is cancelled when the wait is given up.',
    }),
    variables: variablesInput,
    idempotencyKey: keyInput('The flow is started only once for each key, by whichever run.').meta({
      title: 'Idempotency key',
      advanced: true,
    }),
    delay: durationInput('Delay', 'How long it stays in the queue before it may begin.', true),
    priority: z.number().optional().meta({
      title: 'Priority',
      description: "The highest leaves the queue first. This run's if left out.",
      advanced: true,
    }),
    metadata: variablesInput.meta({
      title: 'Metadata',
      description: 'Kept with the child run. Its steps cannot refer to it.',
      advanced: true,
    }),
  }),
  output: z
    .unknown()
    .meta({ description: '`{ runId, output }`, or only `{ runId }` if it does not wait.' }),
  wire: 'input',
  calls: { field: 'flow' },
  effects: () => 'idempotent',
  describe: ({ flow, wait }) => `${flowOnCard(flow)}${wait === false ? ', without waiting' : ''}`,

  async run({ flow, wait, idempotencyKey, delay, ...options }, { startChild }) {
    const id = await startChild(flow, {
      ...options,
      awaited: wait,
      idempotencyKey: asKey(idempotencyKey),
      delay: asMilliseconds(delay),
    });
    return wait ? new Wait(undefined, { kind: 'run', id }) : { runId: id };
  },

  wake(_, wakening) {
    if (wakening.kind !== 'run') return null;
    const { id: runId, outcome } = wakening;
    if (outcome.status === 'succeeded') return { runId, output: outcome.output };
    const details = { runId };
    if (outcome.status === 'cancelled') {
      throw new StepFailure('Its child run was cancelled.', { details, retry: false });
    }
    throw new StepFailure(`Its child run failed. ${describeFailure(outcome.error)}`, { details });
  },
});
