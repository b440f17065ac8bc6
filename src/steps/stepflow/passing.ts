import { z } from 'zod';
import { Wait } from '../../engine/outcomes.ts';
import { formatDuration } from '../../flow/duration.ts';
import { textOf } from '../card-text.ts';
import { anyValue } from '../flow/inputs.ts';
import { defineBuiltin, optional } from './builtin.ts';

/** Keeps the end of a sleep inside the range of a Date. */
const CENTURY = 36_500 * 86_400_000;

export const noop = defineBuiltin('noop', {
  title: 'Pass through',
  description: 'Takes any input, and gives it back unchanged.',
  input: anyValue,
  output: z.unknown().meta({ description: 'Its input.' }),
  describe: (input) => Object.keys(input).join(', '),
  run: (input) => Promise.resolve(input),
});

export const sleep = defineBuiltin('sleep', {
  title: 'Sleep',
  description: 'Pauses this branch, and then passes a value on. The timer survives a restart.',
  input: z.object({
    duration_ms: z.number().min(0).max(CENTURY).meta({ title: 'Milliseconds' }),
    passthrough: optional(anyValue).meta({
      title: 'Value',
      description: 'Given back after the pause.',
    }),
  }),
  output: z.unknown().meta({ description: '`{ duration_ms, passthrough }`.' }),
  initial: { duration_ms: 1000 },
  wire: 'passthrough',

  describe({ duration_ms: time }) {
    if (typeof time === 'number') return `for ${formatDuration(time)}`;
    return textOf(time) && `for ${textOf(time)} ms`;
  },

  run: ({ duration_ms }, { now }) => Promise.resolve(new Wait(now() + Math.ceil(duration_ms))),
  wake: (input) => input,
});
