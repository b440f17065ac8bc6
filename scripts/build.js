// Builds the app, the Node side and the browser library, and meanwhile the library's types.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';

/** @param {string[]} args */
async function run(...args) {
  const [code] = await once(spawn(process.execPath, args, { stdio: 'inherit' }), 'exit');
  if (code !== 0) process.exitCode = 1;
}

// Vite empties its own folders, and tsc does not.
rmSync('dist/types', { recursive: true, force: true });
const types = run('node_modules/typescript/bin/tsc', '--project', 'tsconfig.types.json');
// Vite allows a project one build at a time.
for (const target of [[], ['--ssr'], ['--mode', 'library']]) {
  await run('node_modules/vite/bin/vite.js', 'build', '--logLevel', 'warn', ...target);
}
await types;
