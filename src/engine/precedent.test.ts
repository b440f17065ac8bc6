import { beforeEach, describe, expect, it } from 'vitest';
import { control, flowOf, item, operation, step, World } from './testing/world.ts';

let world: World;
beforeEach(() => void (world = new World()));

const chain = (...more) =>
  flowOf(
    ['a', 'b', 'c'].map((id, at) =>
      step(id, {
        effects: 'once',
        idempotent: true,
        ...(at > 0 && { value: [{ $step: 'abc'[at - 1] }] }),
        ...more[at],
      }),
    ),
    { $step: 'c' },
  );

function again(from = {}, more = {}) {
  world.calls.length = 0;
  return world.run(undefined, { id: 'again', from: { run: 'run', ...from }, ...more });
}

describe('a retry', () => {
  it('keeps what had finished, and repeats the failed request with its key', async () => {
    world.fail('b', 1);
    await world.run(chain());
    const { key } = world.calls.at(-1);
    expect((await again()).status).toBe('succeeded');
    expect(world.calls).toMatchObject([{ name: 'b', value: ['a'], key }, { name: 'c' }]);
    expect([world.statuses('again').a, world.state().status]).toEqual(['reused', 'failed']);
  });

  it('takes a mended flow, and gives a changed request a new key', async () => {
    world.fail('b', 1);
    await world.run(chain());
    const { key } = world.calls.at(-1);
    await again({}, { flow: chain({}, { value: 'mended' }) });
    expect([world.called, world.calls[0].key === key]).toEqual([['b', 'c'], false]);
  });

  it('does anew, under new keys, what was compensated and all that rests on it', async () => {
    world.fail('c', 1);
    await world.run(chain({ compensate: operation('undo') }));
    const keys = world.calls.map(({ key }) => key);
    await again();
    expect([world.called, world.calls.some(({ key }) => keys.includes(key))]).toEqual([
      ['a', 'b', 'c'],
      false,
    ]);
  });

  it('keeps the finished items of a loop, through a retry that never reached them', async () => {
    world.handlers.work = (n) =>
      n === 1 ? world.untilCalled('work', 3).then(() => Promise.reject(new Error('no'))) : n;
    const loop = (concurrency) =>
      flowOf(
        [
          control('loop', 'each', {
            items: [1, 2, 3],
            concurrency,
            flow: [step('work', { value: item })],
          }),
        ],
        { $step: 'loop' },
      );
    await world.run(loop(3));
    world.fail('work', 1);
    expect((await again({}, { flow: loop(1) })).status).toBe('failed');
    delete world.handlers.work;
    expect((await again({ run: 'again' }, { id: 'third' })).output).toEqual([1, 2, 3]);
    expect(world.valuesOf('work')).toEqual([1]);
  });

  it('runs an item again whose input has changed', async () => {
    world.handlers.work = (n) => (n === 3 ? Promise.reject(new Error('no')) : n);
    const flow = flowOf(
      [control('loop', 'each', { items: item, flow: [step('work', { value: item })] })],
      { $step: 'loop' },
    );
    await world.run(flow, { input: [1, 2, 3] });
    expect([(await again({}, { input: [1, 5, 4] })).output, world.valuesOf('work')]).toEqual([
      [1, 5, 4],
      [5, 4],
    ]);
  });

  it('does again only the undone steps in the items of a finished loop', async () => {
    world.fail('bad', 1);
    const body = [step('look'), step('book', { after: ['look'], compensate: operation('undo') })];
    await world.run(
      flowOf([
        control('loop', 'each', { items: [1, 2], flow: body }),
        step('bad', { after: ['loop'] }),
      ]),
    );
    await again();
    expect(world.called).toEqual(['book', 'book', 'bad']);
  });

  it('does not ask again for an approval, whichever way it went', async () => {
    const bad = world.hold('bad');
    const run = await world.start(
      flowOf([
        control('ask', 'approval', { message: '?' }),
        step('send', { after: ['ask'] }),
        step('bad'),
      ]),
    );
    await world.answer({ approved: false });
    await world.untilStatus('send', 'skipped');
    bad.reject(new Error('no'));
    await run.ended;
    delete world.handlers.bad;
    expect([(await again()).status, world.called]).toEqual(['succeeded', ['bad']]);
  });

  it('still knows what to keep after a crash', async () => {
    world.fail('c', 1);
    await world.run(chain());
    await world.start(undefined, { id: 'again', from: { run: 'run' }, delay: 5 });
    const run = await world.restart('again');
    world.clock.set(5);
    await run.ended;
    expect(world.called).toEqual(['a', 'b', 'c', 'c']);
  });

  it('refuses to keep a result that rests on an input which has changed', async () => {
    world.fail('c');
    await world.run(
      chain({ value: { $input: 'file' } }, {}, { value: { $input: 'to' }, after: ['b'] }),
      { input: { file: 1, to: 1 } },
    );
    await expect(again({}, { input: { file: 2, to: 1 } })).rejects.toThrow(
      'Step "a" finished with another input. Start from that step, or keep the input as it was.',
    );
    await expect(again({ results: { a: 'other' } })).rejects.toThrow(
      'Step "b" finished with another result of "a".',
    );
    await again({}, { input: { file: 1, to: 2 } });
    expect(world.calls).toMatchObject([{ name: 'c', value: 2 }]);
    await again({ step: 'a' }, { id: 'third', input: { file: 2, to: 1 } });
    expect(world.called).toEqual(['a', 'b', 'c']);
  });

  it('needs a run that has ended', async () => {
    await expect(again()).rejects.toThrow('There is no run run to go on from.');
    await world.start(chain(), { delay: 5 });
    await expect(again()).rejects.toThrow('Run run has not ended.');
  });
});

describe('a retry of the failed items', () => {
  const collecting = (id, items, flow) =>
    control(id, 'each', { items, flow, onItemError: 'collect' });
  const inner = collecting('inner', item, [step('work', { value: item })]);
  const flow = flowOf([
    step('first'),
    collecting('loop', [[1, 2], [3]], [inner, step('sum', { after: ['inner'] })]),
    step('gate'),
    step('last', { after: ['loop', 'gate'] }),
  ]);
  const failedItems = true;

  beforeEach(async () => {
    world.handlers.work = (n) => (n === 2 ? Promise.reject(new Error('no')) : n);
    await world.run(flow);
    delete world.handlers.work;
  });

  it('runs only those, at any depth, and what rests on them', async () => {
    await again({ failedItems });
    expect([world.called, world.valuesOf('work')]).toEqual([['work', 'sum', 'last'], [2]]);
  });

  it('finds them behind a run that only kept the loop', async () => {
    await again({ step: 'first' });
    expect(world.called).toEqual(['first']);
    await again({ run: 'again', failedItems }, { id: 'third' });
    expect(world.called).toEqual(['work', 'sum', 'last']);
  });

  it('that fails leaves no outdated result for the next retry to keep', async () => {
    const gate = world.hold('gate');
    const retry = await world.start(undefined, {
      id: 'again',
      from: { run: 'run', step: 'gate', failedItems },
    });
    await world.untilCalled('sum', 3);
    gate.reject(new Error('no'));
    await retry.ended;
    delete world.handlers.gate;
    await again({ run: 'again' }, { id: 'third' });
    expect(world.called).toEqual(['gate', 'last']);
  });
});

describe('a start from a chosen step', () => {
  it('runs it and its dependants anew, and compensates nothing that it only kept', async () => {
    await world.run(chain({ compensate: operation('undo') }));
    world.fail('c');
    await again({ step: 'b' });
    expect(world.called).toEqual(['b', 'c']);
  });

  it('takes the results that it needs from the caller', async () => {
    const { output } = await world.run(chain(), { from: { step: 'c', results: { b: 'given' } } });
    expect([output, world.called]).toEqual([['given'], ['c']]);
  });

  it.each([
    [{ step: 'c' }, 'Starting at "c" needs the result of "b".'],
    [{ step: 'cc' }, 'The flow has no step "cc". Did you mean "c"?'],
    [{ results: { z: 1 } }, 'The flow has no step "z".'],
  ])('refuses %j', async (from, message) => {
    await expect(world.run(chain(), { from })).rejects.toThrow(message);
  });
});
