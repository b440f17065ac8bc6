import { expect, it, vi } from 'vitest';
import { code } from './code.ts';

it.each([
  [undefined, undefined],
  [60_000, Infinity],
])("with the timeout %s, asks for the sandbox's time limit %s", async (timeout, timeLimit) => {
  const sandbox = { run: vi.fn().mockResolvedValue(1) };
  expect(await code.run({ source: 'a' }, { sandbox, timeout })).toBe(1);
  expect(sandbox.run.mock.calls[0][0]).toEqual({
    kind: 'module',
    source: 'a',
    data: null,
    timeLimit,
  });
});

it.each([
  ['// Adds the tax\nexport default (n) => n * 1.2', 'Adds the tax'],
  ['export default (n) => n * 1.2;', 'n * 1.2'],
  ['export default (n) => { return n + 1; }', 'return n + 1'],
  [code.initial.source, 'return data'],
])('sums up %j on its card as %j', (source, gist) => expect(code.describe({ source })).toBe(gist));
