import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { expectExit, outputOf, test } from './support/terminal.ts';
import { expect } from './support/test.ts';

const doubling = (...cases) => `millrace: 1
steps:
  - { id: rate, component: /http/request, input: { url: 'https://rates.test/' } }
  - { id: nap, component: /flow/wait, input: { duration: 1d } }
output: { $expr: input.n * steps.rate.body }
test:
  cases:
${cases.map((each) => `    - { ${each} }`).join('\n')}
`;
const giving = (name, result) =>
  `name: ${name}, input: { n: 4 }, mocks: { rate: { result: { body: 2 } } }, output: { outcome: success, result: ${result} }`;

const STEPFLOW = `steps:
  - { id: greet, component: /greeter/hello, input: { who: { $input: who } } }
output: { $step: greet }
test:
  cases:
    - { name: greets, input: { who: Ann }, output: { outcome: success, result: Hello Ann } }
`;

async function save(folder, files) {
  for (const [path, text] of Object.entries(files)) {
    await mkdir(dirname(join(folder, path)), { recursive: true });
    await writeFile(join(folder, path), text);
  }
}

test('it finds the cases in a folder, and keeps nothing', async ({ cli, folder }) => {
  await save(folder, {
    'flows/a.yaml': doubling(giving('doubles', 8)),
    'flows/deep/b.yml': STEPFLOW,
    'flows/settings.json': '{"cases": 3}',
    'steps.mjs': "export default [{ name: '/greeter/hello', run: ({ who }) => `Hello ${who}` }];",
  });
  expect(await cli('test', 'flows', '--steps', 'steps.mjs').result).toEqual({
    code: 0,
    stdout: 'flows/a.yaml\n  ✓ doubles\nflows/deep/b.yml\n  ✓ greets\n\n2 passed, 0 failed\n',
    stderr: '',
  });
  expect(existsSync(join(folder, 'data'))).toBe(false);
});

test('it exits with 1 for a failure, and shows the difference', async ({ cli, folder }) => {
  await save(folder, { 'a.yaml': doubling(giving('wrong', 9), giving('right', 8)) });
  const { code, stdout } = await cli('test', 'a.yaml').result;
  expect(code).toBe(1);
  expect(stdout).toContain('✗ wrong\n      output.result: expected 9, but got 8.\n  ✓ right');
  expect(await outputOf(cli('test', 'a.yaml', '--case', 'right', '--json'))).toEqual({
    passed: 1,
    failed: 0,
    files: [{ file: 'a.yaml', cases: [{ name: 'right', passed: true, failures: [] }] }],
  });
});

test('it goes on past a bad file, and names the line', async ({ cli, folder }) => {
  const bad = doubling(giving('fine', 8), 'name: typo, mocks: { rat: { result: 1 } }');
  await save(folder, { 'bad.yaml': bad, 'good.yaml': doubling(giving('fine', 8)) });
  expect(await cli('test', 'bad.yaml', 'good.yaml').result).toEqual({
    code: 2,
    stdout: expect.stringContaining('1 passed, 0 failed, 1 file not tested'),
    stderr:
      'bad.yaml cannot be tested.\nLine 9: Case "typo": "mocks.rat" names no step. Did you mean "rate"?\n',
  });
});

test('it does not pass when there is nothing to test', async ({ cli, folder }) => {
  await save(folder, { 'none.yaml': doubling() });
  await expectExit(cli('test', 'none.yaml'), 2, 'none.yaml has no cases.');
  await expectExit(cli('test', 'gone.yaml'), 3, 'There is no file gone.yaml.');
});
