import { once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { FakeClock } from '../../engine/testing/fake-clock.ts';
import { endingWith, failuresOf, flowStep, gives, loop, portsWith } from './testing/cases.ts';

const ask = (more = {}) => flowStep('ask', 'approval', { message: 'Go?', ...more });
const paid = (more = {}) => flowStep('paid', 'event', { name: 'paid', key: 7, ...more });

it('lets days of waiting pass at once, in a loop too', async () => {
  const flow = endingWith(loop('all', [1, 2, 3], flowStep('nap', 'wait', { duration: '30d' })));
  expect(await failuresOf({ ...flow, timeout: '91d' }, {})).toEqual([]);
  const output = { outcome: 'failed', error: { code: 'RUN_TIMEOUT' } };
  expect(await failuresOf({ ...flow, timeout: '89d' }, { output })).toEqual([]);
});

it('does not skip to a timeout while a handler, an expression or a table is at work', async () => {
  const slow = async () => {
    for (let turn = 0; turn < 200; turn++) await setImmediate();
    return Array.from({ length: 5000 }, (_, n) => ({ n }));
  };
  const where = [{ field: 'n', operator: 'lt', value: { $expr: '1 + 2' } }];
  const flow = endingWith(
    { id: 'slow', component: '/slow', timeout: '1h' },
    { id: 'few', component: '/table/filter', input: { table: { $step: 'slow' }, where } },
    loop('all', { $step: 'few' }, { id: 'one', component: '/noop', input: { $expr: 'input.n' } }),
  );
  const ports = portsWith([{ name: '/slow', run: slow }]);
  expect(await failuresOf({ ...flow, timeout: '1h' }, { output: gives([0, 1, 2]) }, ports)).toEqual(
    [],
  );
});

it('gives answers, to each item its own', async () => {
  const flow = endingWith(loop('all', [1, 2], ask({ onReject: 'continue' }), { concurrency: 2 }));
  const answers = { 'all/ask': [false, { by: 'Ann' }] };
  const output = gives([{ approved: false }, { approved: true, by: 'Ann' }]);
  expect(await failuresOf(flow, { answers, output })).toEqual([]);
});

it('fills in a form, and says if the values do not fit', async () => {
  const fields = [{ name: 'n', type: 'number' }];
  const flow = endingWith(flowStep('ask', 'form', { message: 'How many?', fields }));
  const run = (n) =>
    failuresOf(flow, { answers: { ask: { values: { n } } }, output: gives({ n }) });
  expect(await run(2)).toEqual([]);
  expect(await run('two')).toEqual([expect.stringContaining('Step "ask" refuses its answer.')]);
});

it('publishes events, in time or too late', async () => {
  const flow = endingWith(paid({ timeout: '2d', onTimeout: 'continue' }));
  const run = (after, result) =>
    failuresOf(flow, {
      events: [{ name: 'paid', key: 7, payload: 'yes', after }],
      output: gives(result),
    });
  expect([await run(0, 'yes'), await run('1d', 'yes'), await run('3d', null)].flat()).toEqual([]);
});

it('lets a question that has a timeout run out', async () => {
  const flow = endingWith(ask({ timeout: '1d', onTimeout: 'approve' }));
  expect(await failuresOf(flow, { output: gives({ timedOut: true }) })).toEqual([]);
});

it('says what a run waits for, instead of hanging', async () => {
  const child = flowStep('child', 'start', { flow: { $literal: endingWith(ask()) } });
  expect(
    await failuresOf(endingWith(child, paid()), { events: [{ name: 'paid', key: 8 }] }),
  ).toEqual([
    'Step "paid" waits for the event "paid" with the key "7". Add it to "events".\nStep "child/ask" waits for a person. Give it an entry in "answers".',
  ]);
});

it('stops a real step at its timeout, and a case at the time limit', async () => {
  const clock = new FakeClock();
  function hang(_, { signal }) {
    void setImmediate().then(() => clock.skipAhead());
    return once(signal, 'abort');
  }
  const ports = portsWith([{ name: '/hang', run: hang }], { clock });
  const run = (timeout) =>
    failuresOf(endingWith({ id: 'a', component: '/hang', timeout }), {}, ports);
  expect(await run('5s')).toEqual([expect.stringContaining('longer than its timeout of 5 s')]);
  expect(await run('1h')).toEqual([
    expect.stringContaining('did not end within 1 min of real time'),
  ]);
});
