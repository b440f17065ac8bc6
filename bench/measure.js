// What the benchmarks share: running the built command line, and reporting two sizes side by side.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const CLI = 'dist/node/cli.js';
export const ROUNDS = Number(process.env.ROUNDS ?? 3);

const REPORT_MEMORY = `data:text/javascript,import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS))`;

export async function inFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), 'millrace-bench-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, maxRetries: 5 });
  }
}

/** Runs a flow with its data in the folder. `memory` is the peak of the whole process, in MB. */
export function runInNode(flow, folder, ...more) {
  const file = join(folder, 'flow.json');
  writeFileSync(file, JSON.stringify({ millrace: 1, ...flow }));
  const command = ['--import', REPORT_MEMORY, CLI, 'run', file, '--data', folder, ...more];
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, command, {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`The run went wrong:\n${stderr.slice(-2000)}`);
  return { output: JSON.parse(stdout), seconds, memory: megabytes(/peak (\d+)/.exec(stderr)[1]) };
}

export const megabytes = (kibibytes) => (Number(kibibytes) * 1024) / 1e6;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Prints the medians of what `measure` gives at each of two sizes. `units` names its keys. */
export async function report(title, sizes, units, measure) {
  const results = sizes.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [at, size] of sizes.entries()) results[at].push(await measure(size));
  }
  console.log(`\n${title}: ${sizes.join(' and ')}`);
  for (const [key, unit] of Object.entries(units)) {
    const [small, large] = results.map((rounds) => median(rounds.map((round) => round[key])));
    console.log(
      `  ${small.toFixed(1)} and ${large.toFixed(1)} ${unit}: ${(large / small).toFixed(1)}x`,
    );
  }
}
