import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseExactJson, restoreNumbers } from '../tables/exact-json.ts';
import { LongNumbers } from '../tables/long-numbers.ts';
import { control, flowOf, item, step, World } from './testing/world.ts';

const ID = '9007199254740993';

function worldThatReads(json) {
  const world = new World();
  world.handlers.read = (_, { longNumbers }) => parseExactJson(json, longNumbers.seen);
  world.handlers.send = (value, { longNumbers }) =>
    restoreNumbers(JSON.stringify(value), longNumbers.known);
  return world;
}

const relay = (value, between = []) =>
  flowOf([step('read'), ...between, step('send', { value, after: between.map(({ id }) => id) })], {
    $step: 'send',
  });

it.each([
  `{"id":${ID}}`,
  `{"id":${ID},"id_str":"${ID}"}`,
  `{"ids":[${ID},{"note":"a \\"${ID}\\" \\\\"},-${ID}],"${ID}":0.12345678901234567891}`,
  `{"card":"${ID}"}`,
  ID,
])('sends %s on as it came', async (json) => {
  expect((await worldThatReads(json).run(relay({ $step: 'read' }))).output).toBe(json);
});

it('knows a long number under another key, and leaves other long digits as text', async () => {
  const value = { order: { $step: 'read', path: 'id' }, id: '9007199254740995' };
  const { output } = await worldThatReads(`{"id":${ID}}`).run(relay(value));
  expect(output).toBe(`{"order":${ID},"id":"9007199254740995"}`);
});

it('still knows it after a crash, and in a retry of the run', async () => {
  const world = worldThatReads(`{"id":${ID}}`);
  world.hold('gate');
  await world.start(
    relay({ $step: 'read' }, [step('gate', { effects: 'idempotent', after: ['read'] })]),
  );
  await world.untilCalled('gate');
  world.fail('gate', 1);
  expect((await world.outcome(await world.restart())).status).toBe('failed');
  const retry = await world.engine.start({ id: 'again', from: { run: 'run' } });
  expect((await world.outcome(retry)).output).toBe(`{"id":${ID}}`);
  expect(world.called.filter((name) => name === 'read')).toHaveLength(1);
});

it('takes it into a child run, and out of one', async () => {
  const send = [step('send', { value: item })];
  const down = control('child', 'start', { flow: send, input: { $step: 'read' }, wait: true });
  const into = flowOf([step('read'), down], { $step: 'child' });
  expect(JSON.stringify(await worldThatReads(`[${ID}]`).run(into))).toContain(`[${ID}]`);

  const up = control('child', 'start', { flow: [step('read')], wait: true });
  const outOf = flowOf([up, step('send', { value: { $step: 'child' } })], { $step: 'send' });
  expect((await worldThatReads(`[${ID}]`).run(outOf)).output).toContain(`[${ID}]`);
});

it('keeps a small record of a great many', async () => {
  const ids = Array.from({ length: 30_000 }, (_, at) => BigInt(ID) + BigInt(at) * 7n);
  const world = worldThatReads(`[${ids.join()}]`);
  expect((await world.run(relay({ $step: 'read' }))).output).toBe(`[${ids.join()}]`);
  const records = world.journal.entries('run').filter(({ type }) => type === 'run.numbers');
  expect(JSON.stringify(records).length).toBeLessThan(15_000);
});

it('gives back any JSON with long numbers in it', () => {
  const long = fc.bigInt({ min: 2n ** 53n, max: 10n ** 25n }).map((digits) => `«${digits}»`);
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      long,
      fc.string({ unit: fc.constantFrom('"', '\\', '{', '}', ':', '1', ' ') }),
      fc.double({ min: -1e15, max: 1e15, noNaN: true }),
      fc.array(tie('value')),
      fc.dictionary(fc.string({ unit: fc.constantFrom('a', '"', '\\', '{') }), tie('value')),
    ),
  }));
  fc.assert(
    fc.property(value, (data) => {
      const json = JSON.stringify(data).replace(/"«|»"/g, '');
      const seen = new LongNumbers(3);
      expect(restoreNumbers(JSON.stringify(parseExactJson(json, seen)), seen)).toBe(json);
    }),
    { seed: 4, numRuns: 300 },
  );
});
