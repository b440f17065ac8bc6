// Lints and builds, and meanwhile runs the unit tests.
import { spawn } from 'node:child_process';
import { once } from 'node:events';

/** @param {string[]} scripts */
async function inTurn(...scripts) {
  for (const script of scripts) {
    const child = spawn(`npm run -s ${script}`, { stdio: 'inherit', shell: true });
    const [code] = await once(child, 'exit');
    if (code === 0) continue;
    console.error(`npm run ${script} failed.`);
    process.exitCode = 1;
  }
}

await Promise.all([inTurn('lint', 'build'), inTurn('test:unit')]);
