import { test as base, expect } from '@playwright/test';
import { execFile } from 'node:child_process';
import { cp, mkdir, mkdtemp, readdir, readFile, rm, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { millrace, ROOT } from './support/cli.ts';

const compilerOptions = {
  skipLibCheck: true,
  ...{ target: 'es2022', module: 'nodenext', outDir: 'built', types: [], declaration: true },
  ...{ strict: true, exactOptionalPropertyTypes: true, noUncheckedIndexedAccess: true },
  ...{ noUnusedLocals: true, verbatimModuleSyntax: true, erasableSyntaxOnly: true },
};

/** A user's folder, with the built package installed. */
class Project {
  constructor(readonly cwd) {}

  write = (name, text) => writeFile(join(this.cwd, name), text);
  read = (name) => readFile(join(this.cwd, name), 'utf8');
  generate = (...args) => millrace(['generate', ...args], { cwd: this.cwd }).result;

  async node(...args) {
    const running = promisify(execFile)(process.execPath, args, { cwd: this.cwd });
    return running.then(
      ({ stdout }) => stdout,
      ({ stdout, stderr }) => Promise.reject(new Error(stdout + stderr)),
    );
  }

  async compile() {
    test.slow();
    await mkdir(join(this.cwd, 'node_modules'));
    await symlink(ROOT, join(this.cwd, 'node_modules/millrace'), 'junction');
    await this.write('package.json', '{ "type": "module" }');
    await this.write('tsconfig.json', JSON.stringify({ compilerOptions }));
    await this.node(join(ROOT, 'node_modules/typescript/bin/tsc'));
  }
}

const test = base.extend({
  // eslint-disable-next-line no-empty-pattern
  async project({}, use) {
    const cwd = await mkdtemp(join(tmpdir(), 'millrace-generate-'));
    await cp(join(ROOT, 'examples'), cwd, { recursive: true });
    await use(new Project(cwd));
    await rm(cwd, { recursive: true });
  },
});

test('generated services compile strictly, refuse wrong contexts, and run', async ({ project }) => {
  await cp(join(ROOT, 'e2e/fixtures/generate'), project.cwd, { recursive: true });
  const flows = ['new-tenant.json', 'overdue-invoices.yaml', 'orders.yaml'];
  const [tenant, , orders] = await Promise.all(flows.map((flow) => project.generate(flow)));
  expect(tenant).toEqual({
    code: 0,
    stdout: `${join('generated', 'new-tenant.ts')}\n`,
    stderr: '',
  });
  expect(orders.stderr).toContain('"/erp/book" is not built in, so it needs a handler.');
  await project.write(
    'invoices-program.ts',
    `import { WorkflowEngine } from 'millrace';
    import { createOverdueInvoicesService } from './generated/overdue-invoices.js';
    const engine = new WorkflowEngine();
    const { start, wait } = createOverdueInvoicesService(engine);
    console.log((await wait(await start({}))).status);
    await engine.shutdown();`,
  );
  await project.compile();

  expect(JSON.parse(await project.node('built/tenant-program.js'))).toEqual({
    status: 'succeeded',
    stepName: 'welcome',
    context: { company: 'acme', seats: 5, databaseUrl: 'db/acme', mailbox: 'inbox' },
  });
  expect(await project.node('built/orders-program.js')).toBe('BOLT IN SALES-EU Fragile\n');
  expect(await project.node('built/invoices-program.js')).toBe('succeeded\n');
});

const NAMES = [
  ...['send mail', 'send-mail', 'SendMail', 'sendMail2', 'class', 'default', '2fa', ' ', '$ref'],
  ...['__proto__', 'constructor', 'flow', 'millrace', 'Partial', 'ends in \\', `it's "so"`],
  ...['*/ throw 1; /*', '**//', '`${throw 1}`', '\\${x}\\`', 'a\nb\r\u2028c\0', '@ts-expect-error'],
  ...['x\n@ts-expect-error', '发送', 'Отправить', 'ŉß', 'भेजें', '🙂', '\u{1E4D0}', '\u202Eabc'],
];

test('whatever a flow calls things, the code compiles and the names stay text', async ({
  project,
}) => {
  const description = NAMES.join('\n');
  const each = (value) => Object.fromEntries(NAMES.map((name) => [name, value(name)]));
  const pointer = (name) => `#/$defs/${encodeURI(name.replaceAll('/', '~1'))}`;
  const flows = {
    runner: {
      flow: description,
      description,
      context: each(() => 'string'),
      steps: NAMES.map((name) => ({ name, description: name, isstart: true })),
    },
    plain: {
      millrace: 1,
      name: '2 class',
      inputSchema: {
        $defs: each((name) => ({ description: name, enum: [name] })),
        properties: each((name) => ({ $ref: pointer(name), title: name, default: name })),
      },
      steps: NAMES.map((id) => ({ id, component: `/${id.replace(/\s/g, '_')}`, input: id })),
      output: NAMES.map(($step) => ({ $step })),
    },
  };
  for (const [name, flow] of Object.entries(flows)) {
    await project.write(`${name}.json`, JSON.stringify(flow));
    expect(await project.generate(`${name}.json`, '--out', '.')).toMatchObject({ code: 0 });
  }
  await project.write(
    'program.js',
    `import { WorkflowEngine } from 'millrace';
    import * as runner from './built/runner.js';
    import { createFlow2ClassService } from './built/plain.js';
    const names = ${JSON.stringify(NAMES)};
    const each = (entry) => Object.fromEntries(names.map(entry));
    const engine = new WorkflowEngine();
    const handlers = each((name) => [name, { execute: (all) => ({ [name]: all[name] + name }) }]);
    const components = each((name) => ['/' + name.replace(/\\s/g, '_'), { execute: (id) => id }]);
    const first = Object.values(runner)[0](engine, { handlers });
    const second = createFlow2ClassService(engine, { components });
    const runs = [
      await first.wait(await first.start(each((name) => [name, '+']))),
      await second.wait(await second.start({})),
    ];
    console.log(JSON.stringify([first.kind, Object.entries(runs[0].output), runs[1].output]));
    await engine.shutdown();`,
  );
  await project.compile();

  expect(JSON.parse(await project.node('program.js'))).toEqual([
    description,
    NAMES.map((name) => [name, `+${name}`]),
    NAMES,
  ]);
});

test('it replaces a file that it generated, and no other', async ({ project }) => {
  const generate = () => project.generate('new-tenant.json', '--out', 'src');
  await generate();
  const first = await project.read('src/new-tenant.ts');
  expect(first).toMatch(/^\/\/ Generated by `millrace generate` from "new-tenant.json"/);
  await project.write('src/new-tenant.ts', `${first}// Stale`);
  await generate();
  expect(await project.read('src/new-tenant.ts')).toBe(first);

  await project.write('src/new-tenant.ts', `// Mine\n${first}`);
  expect(await generate()).toEqual({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining('was not generated by Millrace'),
  });
  expect(await project.read('src/new-tenant.ts')).toBe(`// Mine\n${first}`);
  expect(await readdir(join(project.cwd, 'src'))).toEqual(['new-tenant.ts']);
});

test('it says why when it can write nothing', async ({ project }) => {
  await project.write('bad.json', '{"steps": [\n{"name": "a", "isstart": true, "next": ["b"]}]}');
  const before = await readdir(project.cwd);
  for (const [args, code, message] of [
    [['bad.json'], 2, 'Line 2: Step "a" has "b" in its "next".'],
    [['absent.json'], 3, 'There is no file absent.json.'],
    [['new-tenant.json', '--out', 'bad.json'], 1, 'Choose another folder with --out.'],
  ]) {
    const stderr = expect.stringContaining(message);
    expect(await project.generate(...args)).toEqual({ code, stdout: '', stderr });
  }
  expect(await readdir(project.cwd)).toEqual(before);
});
