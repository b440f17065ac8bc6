import { once } from 'node:events';
import { mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'vite';
import { adapterSuite } from '../src/library/testing/adapter-suite.ts';
import { ROOT } from './support/cli.ts';
import { install, node, serveFiles } from './support/consumer.ts';
import { test as base, expect } from './support/test.ts';

const QUIET = { configFile: false, publicDir: false, logLevel: 'error' };

const test = base.extend({
  project: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from its pattern
    async ({}, use) => {
      const project = await mkdtemp(join(tmpdir(), 'millrace-'));
      await install(project);
      await use(project);
      await rm(project, { recursive: true, force: true });
    },
    { scope: 'worker', timeout: 120_000 },
  ],

  site: async ({ project }, use) => {
    const site = await serveFiles(project);
    await use(site.url);
    site.stop();
  },
});

const counts = (api) => ['reserve', 'charge', 'ship'].map((path) => api.count(path));
const keysOf = (api, name) =>
  new Set(
    api.requests.filter(({ path }) => path === name).map((it) => it.headers['idempotency-key']),
  );

async function killedWhileCharging(args, api, orders) {
  api.hold('charge');
  const { child, result } = node(...args, String(orders));
  await expect.poll(() => api.count('charge')).toBe(orders);
  child.kill('SIGKILL');
  await result;
}

test('a program killed in a step resumes on SQLite, and exits by itself', async ({
  project,
  folder,
  api,
}) => {
  const args = [project, 'on-sqlite.js', join(folder, 'runs.db'), api.url];
  await killedWhileCharging(args, api, 1);
  api.release('charge');
  const { code, stdout } = await node(...args, '0').result;
  expect(code).toBe(0);
  const output = { reserved: 'RESERVE', charged: 'CHARGE', ship: { path: 'ship' } };
  expect(JSON.parse(stdout).runs).toMatchObject([{ status: 'succeeded', output }]);
  expect([counts(api), keysOf(api, 'charge').size]).toEqual([[1, 2, 1], 1]);
});

test('two processes that resume at once run no step twice', async ({ project, folder, api }) => {
  const args = [project, 'on-sqlite.js', join(folder, 'runs.db'), api.url];
  await killedWhileCharging(args, api, 12);
  const both = [node(...args, '0'), node(...args, '0')];
  // No run can end before each process has tried to take them all.
  await Promise.all(both.map(({ child }) => once(child.stderr, 'data')));
  api.release('charge');
  const said = await Promise.all(both.map(async ({ result }) => JSON.parse((await result).stdout)));
  expect(said.flatMap(({ resumed }) => resumed).sort()).toEqual(
    said[0].runs.map(({ id }) => id).sort(),
  );
  expect(said.flatMap(({ runs }) => runs.map(({ status }) => status))).toEqual(
    Array(24).fill('succeeded'),
  );
  expect([counts(api), keysOf(api, 'charge').size]).toEqual([[12, 24, 12], 12]);
});

test('require works, also from within the package, and leaves nothing loaded or alive', async ({
  project,
}) => {
  const program = `
    const { WorkflowEngine, MemoryStorageAdapter } = require('millrace');
    const engine = new WorkflowEngine();
    const kind = engine.registerFlow('{ millrace: 1, name: sum, output: { $expr: 1 + 2 } }');
    engine.startRun({ kind }).then((id) => engine.waitForRun(id)).then(({ output }) => {
      const isOne = MemoryStorageAdapter === require('millrace/storage').MemoryStorageAdapter;
      const native = Object.keys(require.cache).filter((path) => path.includes('libsql'));
      const alive = process.getActiveResourcesInfo().filter((name) => /Timeout|Message/.test(name));
      console.log(JSON.stringify([output, isOne, native, alive]));
    });`;
  for (const cwd of [project, ROOT]) {
    const result = await node(cwd, '--input-type=commonjs', '--eval', program).result;
    expect(result).toMatchObject({ code: 0, stdout: '[3,true,[],[]]\n' });
  }
});

test("the manual's examples run as one program", async ({ project }) => {
  const manual = await readFile(join(ROOT, 'docs/library.md'), 'utf8');
  const program = [...manual.matchAll(/^```js\n(.*?)^```/gms)].map(([, code]) => code).join('\n');
  await writeFile(join(project, 'manual.js'), program);
  const promised = [...program.matchAll(/console\.log\(.*; \/\/ (.*)/g)].map(([, text]) => text);
  const stdout = `${promised.join('\n')}\n`;
  expect(await node(project, 'manual.js').result).toEqual({ code: 0, stdout, stderr: '' });
});

test('the Node side imports no package that an installation lacks', async () => {
  const { dependencies } = JSON.parse(await readFile(join(ROOT, 'package.json'), 'utf8'));
  for (const file of await readdir(join(ROOT, 'dist/node'))) {
    const source = await readFile(join(ROOT, 'dist/node', file), 'utf8');
    const imports = source.matchAll(/(?:^import .*|\bimport\()"(?!node:)((?:@[\w-]+\/)?[\w-]+)/gm);
    const names = [...imports].map(([, name]) => name);
    expect(
      names.filter((name) => !(name in dependencies) && name !== 'millrace'),
      file,
    ).toEqual([]);
  }
});

test('Node and the browser export the same names', async ({ project, site, ann }) => {
  const { page } = await ann.open(`${site}/orders.js`);
  for (const [file, name] of Object.entries({
    index: '',
    storage: '/storage',
    blobs: '/blobs',
    events: '/events',
  })) {
    const url = `${site}/node_modules/millrace/dist/browser/${file}.js`;
    const names = await page.evaluate(`import('${url}').then(Object.keys)`);
    const { stdout } = await node(
      project,
      '--print',
      `Object.keys(require('millrace${name}')).join()`,
    ).result;
    expect(stdout).toBe(`${names.join()}\n`);
  }
});

for (const [name, options] of Object.entries({
  'nodenext and no DOM': { module: 'nodenext', lib: ['es2022'], types: ['node'] },
  'bundler and no Node': { module: 'preserve', lib: ['es2022', 'dom'], types: [] },
})) {
  test(`a typed program compiles and runs with ${name}`, async ({ project }) => {
    const [outDir, config] = [options.module, `tsconfig.${options.module}.json`];
    const strictly = { strict: true, skipLibCheck: false, skipDefaultLibCheck: true };
    const compilerOptions = { ...options, ...strictly, target: 'es2022', outDir };
    await writeFile(
      join(project, config),
      JSON.stringify({ compilerOptions, files: ['typed.ts'] }),
    );
    const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
    expect(await node(project, tsc, '--project', config).result).toMatchObject({
      code: 0,
      stdout: '',
    });
    const ran = await node(project, join(outDir, 'typed.js')).result;
    expect(ran).toEqual({ code: 0, stdout: 'succeeded 1.5 INVALID_INPUT\n', stderr: '' });
  });
}

const WAYS = {
  async 'as static files'(project) {
    const source = await readFile(join(project, 'worker.js'), 'utf8');
    const direct = source.replace("'millrace'", "'./node_modules/millrace/dist/browser/index.js'");
    await writeFile(join(project, 'direct.js'), direct);
    const page = await readFile(join(project, 'index.html'), 'utf8');
    await writeFile(join(project, 'direct.html'), page.replace('worker.js', 'direct.js'));
    return 'direct.html';
  },
  async 'bundled by Vite'(project) {
    await build({ ...QUIET, root: project, base: './', build: { outDir: 'bundled' } });
    return 'bundled/index.html';
  },
};

for (const [way, prepare] of Object.entries(WAYS)) {
  test(`a worker resumes on IndexedDB after the browser is killed, ${way}`, async ({
    project,
    site,
    ann,
    api,
  }) => {
    const url = `${site}/${await prepare(project)}`;
    const ask = async (request) =>
      (await ann.open(url)).page.evaluate((each) => globalThis.ask(each), {
        api: api.url,
        ...request,
      });
    api.hold('charge');
    const { id } = await ask({ start: true });
    await expect.poll(() => api.count('charge')).toBe(1);
    await ann.kill();
    api.release('charge');
    const output = { reserved: 'RESERVE', charged: 'CHARGE' };
    expect(await ask()).toMatchObject({ id, status: 'succeeded', output });
    expect([counts(api), keysOf(api, 'charge').size]).toEqual([[1, 2, 1], 1]);
  });
}

test('IndexedDB passes the suite of every adapter', async ({ ann, api, folder }) => {
  const entry = join(ROOT, 'e2e/support/adapter-probe.ts');
  const lib = { entry, name: 'probe', formats: ['iife'], fileName: () => 'probe.js' };
  await build({ ...QUIET, build: { outDir: folder, lib } });
  const { page } = await ann.open(api.url);
  await page.addScriptTag({ path: join(folder, 'probe.js') });
  for (const title of Object.keys(adapterSuite)) {
    await test.step(title, () => page.evaluate((name) => globalThis.probe.check(name), title));
  }
});
