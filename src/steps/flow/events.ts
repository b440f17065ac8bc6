import { z } from 'zod';
import { SkipDependants, Wait } from '../../engine/outcomes.ts';
import { defineStep } from '../../engine/step-type.ts';
import { asMilliseconds } from '../../flow/duration.ts';
import type { JsonObject } from '../../flow/json.ts';
import { textOf } from '../card-text.ts';
import {
  anyValue,
  asKey,
  durationInput,
  endOf,
  keyInput,
  timedOut,
  timeoutInput,
} from './inputs.ts';

const name = z
  .string()
  .min(1, 'is not filled in')
  .max(500)
  .meta({ title: 'Event name', placeholder: 'invoice.paid' });

const describe = ({ name, key }: JsonObject) =>
  [textOf(name), textOf(key)].filter(Boolean).join(' for ');

export const event = defineStep({
  name: '/flow/event',
  title: 'Wait for an event',
  description:
    'Waits for a named event. One that was published since the run started counts too. Each event ends one wait in each run.',
  family: 'Waits',
  input: z.strictObject({
    name,
    key: keyInput('Only an event with this key counts, such as an order number.'),
    timeout: timeoutInput,
    onTimeout: z
      .enum(['fail', 'skip', 'continue'])
      .prefault('fail')
      .meta({
        title: 'If none comes in time',
        labels: {
          fail: 'Fail',
          skip: 'Skip the steps after it',
          continue: 'Go on, with no result',
        },
      }),
    lookBack: durationInput(
      'Look back',
      'Events from this long before the run started count too.',
      true,
    ),
  }),
  output: z.unknown().meta({ description: "The event's payload." }),
  describe,

  run({ name, key, timeout, lookBack }, { now }) {
    const awaits = {
      kind: 'event',
      name,
      key: asKey(key),
      lookBack: asMilliseconds(lookBack),
    } as const;
    return Promise.resolve(new Wait(endOf(timeout, now()), awaits));
  },

  wake({ name, onTimeout }, wakening) {
    if (wakening.kind === 'event') return wakening.payload;
    if (onTimeout === 'fail') throw timedOut(`No "${name}" event came in time.`);
    return onTimeout === 'skip' ? new SkipDependants(null, 'got no event in time') : null;
  },
});

export const publish = defineStep({
  name: '/flow/publish',
  title: 'Publish an event',
  description:
    'Publishes an event, exactly once, to the runs that are kept in the same place as this one.',
  family: 'Waits',
  input: z.strictObject({
    name,
    key: keyInput('Lets a wait pick out the event that it is meant for.'),
    payload: anyValue
      .optional()
      .meta({ title: 'Payload', description: 'The result of the waits that it ends.' }),
    run: z.string().min(1).optional().meta({
      title: 'Only for',
      description: 'The id of the one run that hears it.',
      advanced: true,
    }),
  }),
  output: z.null().meta({ description: 'Null.' }),
  wire: 'payload',
  effects: () => 'idempotent',
  describe,
  run: ({ key, ...event }, context) => context.publish({ ...event, key: asKey(key) }),
});
