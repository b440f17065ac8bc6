import { z } from 'zod';
import { defineStep } from '../../engine/step-type.ts';
import type { Json } from '../../flow/json.ts';

const STARTER = `export default function (data: unknown) {
  return data;
}
`;

export const code = defineStep({
  name: '/code',
  title: 'Code',
  description: 'Runs TypeScript or JavaScript in a sandbox, with no network or storage.',
  family: 'Logic',
  input: z.strictObject({
    data: z.unknown().optional().meta({
      title: 'Data',
      description: 'What the function is given.',
    }),
    source: z.string().min(1).meta({
      title: 'Source',
      description: 'A module whose default export takes the data. It may be async.',
      editor: 'code',
    }),
  }),
  output: z.unknown().meta({ description: 'What the function returns, as JSON.' }),
  initial: { source: STARTER },
  wire: 'data',

  describe({ source }) {
    if (typeof source !== 'string') return '';
    const head = source.slice(0, 2000);
    const gist = /^\s*\/\/(.+)/.exec(head) ?? /\b(return .+)/.exec(head) ?? /=>(.+)/.exec(head);
    const line = gist?.[1]?.trim() ?? '';
    // The brace that ends a one-line function is not part of what it returns.
    return (line.includes('{') ? line : line.replace(/\s*};?$/, '')).replace(/;$/, '');
  },

  run({ source, data = null }, { sandbox, runId, signal, timeout, log }) {
    // With a timeout of its own, the step is ended through the signal.
    const timeLimit = timeout === undefined ? undefined : Infinity;
    const job = { kind: 'module', source, data: data as Json, timeLimit } as const;
    return sandbox.run(job, { runId, signal, log });
  },
});
