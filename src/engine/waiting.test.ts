import { beforeEach, describe, expect, it, vi } from 'vitest';
import { openQuestions } from './questions.ts';
import { control, flowOf, item, pause, step, World } from './testing/world.ts';

let world: World;
beforeEach(() => void (world = new World()));

describe('a wait for an event', () => {
  const waits = (input = {}, more = {}) =>
    control('paid', 'event', { name: 'paid', ...input }, more);
  const flow = (input, more) =>
    flowOf([waits(input, more), step('then', { after: ['paid'] })], { $step: 'paid' });
  const publish = (payload, more = {}) => world.engine.publish({ name: 'paid', payload, ...more });

  it('ends with the payload, after any number of restarts', async () => {
    await world.start(flow());
    await world.untilRun('waiting');
    const run = await world.restart();
    await publish({ big: 'x'.repeat(20_000) });
    expect((await world.outcome(run)).output.big).toHaveLength(20_000);
  });

  it('takes an event that came before it, even across a crash', async () => {
    await world.start(flowOf([pause('nap', 5), waits({}, { after: ['nap'] })], { $step: 'paid' }));
    await publish('early');
    const run = await world.restart();
    world.clock.hurried = true;
    world.clock.set(5);
    expect((await world.outcome(run)).output).toBe('early');
  });

  it.each([
    [{}, 'new'],
    [{ lookBack: '1h' }, 'old'],
  ])('with %j takes the %s of two events on either side of the start', async (input, payload) => {
    await publish('old');
    world.clock.set(1000);
    const run = await world.start(flow(input));
    await publish('new');
    expect((await world.outcome(run)).output).toBe(payload);
  });

  it('takes only its own key, and what is meant for its run', async () => {
    const run = await world.start(flow({ key: 7 }));
    await publish('other key', { key: '8' });
    await publish('no key');
    await publish('other run', { key: '7', run: 'other' });
    await publish('mine', { key: '7', run: 'run' });
    expect((await world.outcome(run)).output).toBe('mine');
  });

  it('uses each event once in each run, oldest first', async () => {
    const thrice = flowOf([control('all', 'each', { items: [1, 2, 3], flow: [waits()] })], {
      $step: 'all',
    });
    const other = await world.start(thrice, { id: 'other' });
    await world.start(thrice);
    await publish('a');
    await publish('b');
    await world.settle();
    other.ended.catch(() => undefined);
    const runs = [await world.restart(), await world.engine.resume('other')];
    await publish('c');
    for (const run of runs) expect((await world.outcome(run)).output).toEqual(['a', 'b', 'c']);
  });

  it.each([
    ['fail', { error: { code: 'TIMEOUT', message: 'No "paid" event came in time.' } }, []],
    ['skip', { output: null }, []],
    ['continue', { output: null }, ['then']],
  ])('on a timeout does as told: %s', async (onTimeout, outcome, called) => {
    world.clock.hurried = true;
    expect(await world.run(flow({ timeout: '1h', onTimeout }))).toMatchObject(outcome);
    expect([world.called, world.clock.now()]).toEqual([called, 3_600_000]);
  });

  it("obeys the step's own timeout", async () => {
    world.clock.hurried = true;
    const { error } = await world.run(flow({}, { timeout: '1m' }));
    expect(error.message).toBe('It waited for longer than its timeout of 1 min.');
  });

  it.each([
    [99, 'succeeded'],
    [101, 'failed'],
  ])(
    'goes by when the event came (%i of 100), not by when the run came back',
    async (time, status) => {
      await world.start(flow({ timeout: 100 }));
      await world.untilRun('waiting');
      world.crash();
      world.clock.set(time);
      await world.boot().publish({ name: 'paid' });
      world.clock.set(500);
      expect((await world.outcome(await world.engine.resume('run'))).status).toBe(status);
    },
  );

  it('is ended by a step of another run', async () => {
    const run = await world.start(flow());
    await world.run(flowOf([control('tell', 'publish', { name: 'paid', payload: item })]), {
      id: 'payer',
      input: 12,
    });
    expect((await world.outcome(run)).output).toBe(12);
  });

  it('in a retried run takes what the failed run had not yet heard', async () => {
    const bad = world.hold('bad');
    const first = await world.start(
      flowOf([step('bad'), waits({}, { after: ['bad'] })], { $step: 'paid' }),
    );
    await publish('kept', { run: 'run' });
    bad.reject(new Error('no'));
    await first.ended;
    delete world.handlers.bad;
    world.clock.set(1000);
    expect((await world.run(undefined, { id: 'again', from: { run: 'run' } })).output).toBe('kept');
  });
});

describe('an approval', () => {
  const flow = (input = {}, more = {}) =>
    flowOf(
      [
        control('ask', 'approval', { message: 'Send?', ...input }, more),
        step('send', { after: ['ask'] }),
        step('log', { after: ['send'] }),
      ],
      [{ $step: 'ask' }, { $step: 'send' }],
    );
  const no = { approved: false, by: 'Ann', comment: 'Too many' };

  it('holds its dependants back, across a restart, until it is given', async () => {
    await world.start(flow());
    await world.untilRun('waiting');
    const run = await world.restart();
    expect(openQuestions(world.state())).toEqual([
      { step: 'ask', role: 'main', attempts: 1, kind: 'approval', message: 'Send?' },
    ]);
    expect(await world.answer({ approved: true, by: 'Ann' })).toBe(true);
    expect((await world.outcome(run)).output).toEqual([
      { approved: true, by: 'Ann', comment: null, timedOut: false },
      'send',
    ]);
  });

  it('skips its dependants when it is rejected', async () => {
    const run = await world.start(flow());
    await world.answer(no);
    expect((await world.outcome(run)).output).toEqual([{ ...no, timedOut: false }, null]);
    expect(world.state().steps.get('send').skipped).toBe('Step "ask" was rejected by Ann.');
    expect(world.called).toEqual([]);
  });

  it('fails on a rejection if told to, and is not asked again', async () => {
    const run = await world.start(flow({ onReject: 'fail' }, { retry: {} }));
    await world.answer(no);
    expect((await world.outcome(run)).error).toMatchObject({
      code: 'REJECTED',
      message: 'It was rejected by Ann: Too many',
    });
  });

  it.each([
    ['fail', 'failed', []],
    ['reject', 'succeeded', []],
    ['approve', 'succeeded', ['send', 'log']],
  ])('on a timeout does as told: %s', async (onTimeout, status, called) => {
    world.clock.hurried = true;
    expect([(await world.run(flow({ timeout: '2d', onTimeout }))).status, world.called]).toEqual([
      status,
      called,
    ]);
  });

  it('takes only the first answer, and none after its time', async () => {
    await world.start(flow({ timeout: 100 }), { id: 'late' });
    const run = await world.start(flow());
    await world.untilRun('waiting');
    const [question] = openQuestions(world.state());
    const answer = (id, approved) =>
      world.engine.command(id, { type: 'answer', question, answer: { approved } });
    expect(await Promise.all([answer('run', false), answer('run', true)])).toEqual([true, false]);
    await run.ended;
    world.crash();
    world.clock.set(101);
    world.boot();
    expect([await answer('late', true), world.called]).toEqual([false, []]);
  });
});

describe('a form', () => {
  const fields = [
    { name: 'amount', type: 'number', required: true },
    { name: 'tier', type: 'choice', options: ['gold', 'silver'] },
    { name: 'due', type: 'date' },
  ];
  const flow = flowOf([control('ask', 'form', { message: 'Terms?', fields })], { $step: 'ask' });

  it('refuses an answer that does not fit, and goes on waiting', async () => {
    const run = await world.start(flow);
    await expect(
      world.answer({ approved: true, values: { tier: 'gould', due: 'soon', amont: 1 } }),
    ).rejects.toThrow(
      [
        'The answer: "amount" is missing.',
        'The answer: "tier" must be one of gold, silver. Did you mean "gold"?',
        'The answer: "due" must be in the format date.',
        'The answer: "amont" is not a known key. Did you mean "amount"?',
      ].join('\n'),
    );
    await world.answer({ approved: true, values: { amount: 5 } });
    expect((await world.outcome(run)).output).toEqual({ amount: 5, tier: null, due: null });
  });

  it('may be declined', async () => {
    const run = await world.start(flow);
    await world.answer({ approved: false });
    expect([(await world.outcome(run)).output, world.state().steps.get('ask').stops]).toEqual([
      null,
      'was declined',
    ]);
  });
});

it('an event with a key disturbs only the runs that wait for that key', async () => {
  const ids = Array.from({ length: 40 }, (_, n) => `order${n}`);
  const flow = flowOf([control('paid', 'event', { name: 'paid', key: { $input: '$' } })]);
  const runs = await Promise.all(ids.map((id) => world.start(flow, { id, input: id })));
  for (const id of ids) await world.untilRun('waiting', id);
  const reads = vi.spyOn(world.journal, 'messages');
  for (const [n, key] of ids.entries()) {
    await world.engine.publish({ name: 'paid', key });
    await runs[n].ended;
  }
  expect(reads).toHaveBeenCalledTimes(ids.length);
});
