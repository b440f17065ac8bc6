import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { failureFrom } from '../../engine/task.ts';
import { temporaryFolder } from '../testing/folder.ts';
import { catalogueWith } from './step-modules.ts';

function importing(source) {
  const path = join(temporaryFolder(), 'steps.mjs');
  writeFileSync(path, source);
  return catalogueWith([path]);
}

it('takes each exported type once, and passes over other exports', async () => {
  const catalogue = await importing(`
    export const one = { name: '/my/one', run() {} };
    export const settings = { name: 'Acme' }, limit = 3;
    export default [one, { name: '/my/two', run() {} }];`);
  expect([...catalogue.keys()].filter((name) => /my|Acme/.test(name))).toEqual([
    '/my/one',
    '/my/two',
  ]);
});

it.each([
  ['export const limit = 3', 'It exports no step type.'],
  ["export default { name: 'mine', run() {} }", 'starts with a slash'],
  ["export default { name: '/mine', handler() {} }", '"run" must be a function'],
  ["export default { name: '/code', run() {} }", 'There is already a step type "/code".'],
  ['throw new Error("No settings")', 'steps.mjs cannot be used. No settings'],
])('refuses %s', (source, message) => expect(importing(source)).rejects.toThrow(message));

it("keeps the code of a failure that another installation's class made", async () => {
  const catalogue = await importing(`export default { name: '/my/one', run() {
    throw Object.assign(new Error('No'), { name: 'StepFailure', options: { code: 'DOWN' } });
  } }`);
  const error = await catalogue
    .get('/my/one')
    .run({}, { task: { step: 'one', role: 'main' } })
    .catch((thrown) => thrown);
  expect(failureFrom(error)).toEqual({ code: 'DOWN', message: 'No' });
});
