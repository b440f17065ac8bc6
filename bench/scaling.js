// How time, memory and the journal grow with ten times the work. Run `npm run build` first.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';

const ROUNDS = 3;
const REPORT_MEMORY = `data:text/javascript,import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS))`;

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

function measure({ flow, output }, size) {
  const folder = mkdtempSync(join(tmpdir(), 'millrace-bench-'));
  try {
    const file = join(folder, 'flow.json');
    writeFileSync(file, JSON.stringify({ millrace: 1, ...flow(size) }));
    const command = ['--import', REPORT_MEMORY, 'dist/node/cli.js', 'run', file, '--data', folder];
    const start = performance.now();
    const { stdout, stderr } = spawnSync(process.execPath, command, {
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    });
    const seconds = (performance.now() - start) / 1000;
    if (Number(stdout) !== output(size))
      throw new Error(`The run went wrong:\n${stderr.slice(-2000)}`);
    const sizeOf = (name) => statSync(join(folder, name), { throwIfNoEntry: false })?.size ?? 0;
    const journal = (sizeOf('millrace.db') + sizeOf('millrace.db-wal')) / 1e6;
    return { seconds, memory: Number(/peak (\d+)/.exec(stderr)[1]) / 1000, journal };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

console.log(
  `Node ${process.version}, ${cpus().length} cores. Medians of ${ROUNDS}, start-up included.`,
);
for (const [title, work] of Object.entries(WORK)) {
  const sizes = [work.size, work.size * 10];
  const rounds = Array.from({ length: ROUNDS }, () => sizes.map((size) => measure(work, size)));
  console.log(`\n${title}: ${sizes.join(' and ')}`);
  for (const [key, unit] of Object.entries({
    seconds: 's',
    memory: 'MB peak',
    journal: 'MB stored',
  })) {
    const [small, large] = sizes.map((_, at) => median(rounds.map((round) => round[at][key])));
    console.log(
      `  ${small.toFixed(1)} and ${large.toFixed(1)} ${unit}: ${(large / small).toFixed(1)}x`,
    );
  }
}
