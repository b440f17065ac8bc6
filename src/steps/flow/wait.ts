import { z } from 'zod';
import { Wait } from '../../engine/outcomes.ts';
import { defineStep } from '../../engine/step-type.ts';
import { durationSchema, formatDuration, milliseconds } from '../../flow/duration.ts';

const error = 'must be a time with its zone, such as 2030-01-31T09:00:00Z or …T09:00+01:00';

/** A time without a zone would mean different moments on different devices. */
const instantSchema = z.union(
  [
    z.iso.datetime({ offset: true, error }),
    z.iso.datetime({ offset: true, precision: -1, error }),
    z.number().min(0).max(8.64e15),
  ],
  { error },
);

export const wait = defineStep({
  name: '/flow/wait',
  title: 'Wait',
  description: 'Pauses this branch for a while or until a time. The timer survives a restart.',
  family: 'Waits',
  input: z
    .strictObject({
      duration: durationSchema.optional().meta({
        title: 'Duration',
        description: 'Such as 30s, 5m, 2h or 1d. A plain number is milliseconds.',
        editor: 'duration',
      }),
      until: instantSchema.optional().meta({
        title: 'Until',
        description:
          'Instead of a duration: an ISO time with its zone, or milliseconds since 1970.',
        editor: 'scalar',
        placeholder: '2030-01-31T09:00:00Z',
      }),
    })
    .refine(
      ({ duration, until }) => (duration === undefined) !== (until === undefined),
      'needs either "duration" or "until", and not both',
    ),
  output: z.null().meta({ description: 'Null.' }),
  initial: { duration: '5s' },

  describe({ duration, until }) {
    if (typeof duration === 'number') return `for ${formatDuration(duration)}`;
    if (typeof duration === 'string') return `for ${duration}`;
    return typeof until === 'string' ? `until ${until}` : '';
  },

  run({ duration = 0, until }, { now }) {
    const time = until === undefined ? now() + milliseconds(duration) : new Date(until).getTime();
    return Promise.resolve(new Wait(time));
  },
});
