// How time, memory and the journal grow with ten times the work. Run `npm run build` first.
import assert from 'node:assert/strict';
import { statSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { inFolder, report, ROUNDS, runInNode } from './measure.js';

const code = (id, source, data) => ({
  id,
  component: '/code',
  input: { source: `export default ${source}`, data },
});

/** Each gives a flow of a size, and the output that it must have. */
const WORK = {
  'Items of a loop, a Code step each': {
    size: 7000,
    output: (size) => size,
    flow: (size) => ({
      steps: [
        code('items', '(size) => Array.from({ length: size }, (_, id) => id)', size),
        {
          id: 'loop',
          component: '/flow/each',
          input: {
            items: { $step: 'items' },
            flow: {
              $literal: {
                steps: [code('one', '(id) => id + 1', { $input: '$' })],
                output: { $step: 'one' },
              },
            },
          },
        },
      ],
      output: { $step: 'loop', path: `$[${size - 1}]` },
    }),
  },
  'Code steps in a chain, 1 kB of result each': {
    size: 1000,
    output: (size) => size,
    flow: (size) => ({
      steps: Array.from({ length: size }, (_, at) =>
        code(
          `s${at}`,
          '(n) => ({ n: n + 1, text: "x".repeat(1000) })',
          at && { $step: `s${at - 1}`, path: 'n' },
        ),
      ),
      output: { $step: `s${size - 1}`, path: 'n' },
    }),
  },
};

console.log(
  `Node ${process.version}, ${cpus().length} cores. Medians of ${ROUNDS}, start-up included.`,
);
const units = { seconds: 's', memory: 'MB peak', journal: 'MB stored' };
for (const [title, work] of Object.entries(WORK)) {
  await report(title, [work.size, work.size * 10], units, (size) =>
    inFolder((folder) => {
      const { output, ...figures } = runInNode(work.flow(size), folder);
      assert.equal(output, work.output(size));
      const sizeOf = (name) => statSync(join(folder, name), { throwIfNoEntry: false })?.size ?? 0;
      return { ...figures, journal: (sizeOf('millrace.db') + sizeOf('millrace.db-wal')) / 1e6 };
    }),
  );
}
