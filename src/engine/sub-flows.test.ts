import { beforeEach, describe, expect, it } from 'vitest';
import { appendTables } from '../tables/append.ts';
import { deferred } from './deferred.ts';
import { placeOf } from './describe.ts';
import { tasksInDoubt } from './doubt.ts';
import { openQuestions } from './questions.ts';
import { control, flowOf, item, operation, pause, step, World } from './testing/world.ts';

let world: World;
beforeEach(() => void (world = new World()));

const upTo = (count) => Array.from({ length: count }, (_, at) => at + 1);
const work = (more = {}) => step('work', { value: item, effects: 'idempotent', ...more });
const undone = (id, more = {}) =>
  step(id, { value: item, compensate: operation(`undo ${id}`, { value: { $step: id } }), ...more });
const loop = (input, more = {}) =>
  flowOf([control('loop', 'each', input, more)], { $step: 'loop' });

function failOn(name, bad, times = Infinity) {
  world.handlers[name] = (value) => {
    if (value === bad && times-- > 0) throw new Error('no');
    return value;
  };
}

describe('each', () => {
  it('gives the outputs in item order, whichever ends first', async () => {
    const first = deferred();
    world.handlers.work = (n) => (n === 1 ? first.promise : (n === 3 && first.resolve(10), n * 10));
    const { output } = await world.run(loop({ items: upTo(3), flow: [work()], concurrency: 2 }));
    expect(output).toEqual([10, 20, 30]);
  });

  it.each([1, 3, 40])('has %i items under way at most', async (concurrency) => {
    await world.start(loop({ items: upTo(50), flow: [pause('nap', '1d')], concurrency }));
    await world.untilRun('waiting');
    await world.settle();
    expect(world.state().open.count('waiting')).toBe(concurrency);
  });

  it.each([
    [{}, [2, 4]],
    [{ omit: 'nothing' }, [null, 2, null, 4]],
  ])('with %j keeps the even ones of four as %j', async (options, kept) => {
    const flow = [work({ when: { $expr: 'input % 2 === 0' } })];
    expect((await world.run(loop({ items: upTo(4), flow, ...options }))).output).toEqual(kept);
  });

  it.each([
    [{}, [0, null, false]],
    [{ omit: 'empty' }, [0, false]],
  ])('with %j gives an output that is null by itself its due', async (options, kept) => {
    const flow = { output: item };
    expect((await world.run(loop({ items: [0, null, false], flow, ...options }))).output).toEqual(
      kept,
    );
  });

  it('makes nothing of no items', async () => {
    expect((await world.run(loop({ items: [], flow: [work()] }))).output).toEqual([]);
  });

  it("takes a table's rows", async () => {
    const rows = upTo(2500).map((n) => ({ n }));
    const items = await appendTables([rows], {
      blobs: world.blobs,
      signal: new AbortController().signal,
      progress() {},
    });
    const { output } = await world.run(
      loop({ items, flow: { output: { $input: 'n' } }, concurrency: 7 }),
    );
    expect(output).toEqual(upTo(2500));
  });

  it('nests, and each body sees its index and the variables around it', async () => {
    const output = {
      $template: '{{variables.top}} {{variables.row}} {{variables.loopIndex}} {{input}}',
    };
    const variables = { row: { $variable: 'loopIndex' } };
    const inner = control('inner', 'each', { items: item, flow: { output }, variables });
    const flow = loop({ items: [['a', 'b'], ['c']], flow: [inner] });
    expect((await world.run(flow, { variables: { top: 'T' } })).output).toEqual([
      ['T 0 0 a', 'T 0 1 b'],
      ['T 1 0 c'],
    ]);
  });

  it('does not starve when it has more loops under way than the run has places', async () => {
    const inner = control('inner', 'each', { items: [1], flow: [work()] });
    const flow = loop({ items: upTo(5), flow: [inner], concurrency: 5 });
    expect((await world.run(flow, { stepConcurrency: 1 })).status).toBe('succeeded');
  });

  it('runs every step of a body, though the body does not say that it is not lazy', async () => {
    await world.run(loop({ items: [1], flow: { steps: [work()] } }));
    expect(world.called).toEqual(['work']);
  });

  it('stops at the first item that fails, and names it', async () => {
    failOn('work', 2);
    const { error } = await world.run(loop({ items: upTo(4), flow: [work()] }));
    const message = 'Item 2 failed. Step "work" failed: no';
    expect(error).toEqual({
      code: 'COMPONENT_FAILED',
      message,
      step: 'loop',
      details: { index: 1 },
    });
    expect(world.valuesOf('work')).toEqual([1, 2]);
  });

  it('collects the failures on request', async () => {
    failOn('work', 2);
    const { output } = await world.run(
      loop({ items: upTo(3), flow: [work()], onItemError: 'collect' }),
    );
    const error = { code: 'COMPONENT_FAILED', message: 'no', step: 'work' };
    expect(output).toEqual({ results: [1, 3], failures: [{ index: 1, item: 2, error }] });
    expect(world.state().steps.get('loop').main.body).toMatchObject({
      total: 3,
      succeeded: 2,
      failed: 1,
    });
  });

  it("fails an item that does not fit its flow's schema, without running it", async () => {
    const flow = { inputSchema: { type: 'number' }, steps: [work()] };
    const { error } = await world.run(loop({ items: [1, 'two'], flow }));
    expect(error.message).toBe('Item 2 failed. The input must be a number, but is text.');
    expect(world.valuesOf('work')).toEqual([1]);
  });

  it('repeats only the failed step of the failed item when it is retried', async () => {
    failOn('work', 2, 1);
    const flow = [step('first', { value: item }), work({ after: ['first'], idempotent: true })];
    const { output } = await world.run(loop({ items: upTo(3), flow }, { retry: { delay: 0 } }));
    expect([output, world.valuesOf('first'), world.valuesOf('work')]).toEqual([
      [1, 2, 3],
      [1, 2, 3],
      [1, 2, 2, 3],
    ]);
    const keys = world.calls.filter(({ name }) => name === 'work').map(({ key }) => key);
    expect([keys[1] === keys[2], new Set(keys).size]).toEqual([true, 3]);
  });

  it('aborts its items at its timeout, which a restart does not put off', async () => {
    world.hold('work');
    await world.start(
      loop({ items: upTo(2), flow: [work({ onError: { action: 'skip' } })] }, { timeout: 100 }),
    );
    await world.untilCalled('work');
    world.clock.set(60);
    const run = await world.restart();
    await world.untilCalled('work', 2);
    expect(await world.clock.skipAhead()).toBe(100);
    expect((await world.outcome(run)).error).toMatchObject({ code: 'TIMEOUT', step: 'loop' });
    expect(world.valuesOf('work')).toEqual([1, 1]);
  });

  it('killed at item 60 of 100 repeats none before it, and keeps them to be inspected', async () => {
    world.handlers.work = (n) => (n === 60 ? new Promise(() => undefined) : n);
    await world.start(loop({ items: upTo(100), flow: [work({ effects: 'once' })] }));
    await world.untilCalled('work', 60);
    const run = await world.restart();
    await world.untilRun('waiting');
    const [doubt] = tasksInDoubt(world.state());
    expect(placeOf(world.state(), doubt)).toBe('loop #60 › work');
    const { frames } = world.state().steps.get('loop').main.body;
    expect(frames.slice(0, 59).map(({ steps }) => steps.get('work').main.output.value)).toEqual(
      upTo(59),
    );
    await world.engine.command('run', { type: 'decide', doubt, decision: 'done' });
    expect((await world.outcome(run)).output).toEqual(upTo(100).with(59, null));
    expect(world.valuesOf('work')).toEqual(upTo(100));
  });

  it('writes in proportion to its items, and forgets those that have finished', async () => {
    const sizeOf = async (count) => {
      const id = `run ${count}`;
      const flow = flowOf([control('loop', 'each', { items: upTo(count), flow: [step('work')] })]);
      const state = await (await world.start(flow, { id })).ended;
      expect([state.subFrame(1), state.steps.get('loop').main.body.frames]).toEqual([
        undefined,
        [],
      ]);
      return JSON.stringify(world.journal.entries(id)).length;
    };
    expect((await sizeOf(3000)) / (await sizeOf(300))).toBeLessThan(10.5);
    expect(Math.max(...world.journal.commits.map(([{ entries }]) => entries.length))).toBeLessThan(
      1100,
    );
  });

  it('asks about each item, and no longer once the run is failing', async () => {
    const bad = world.hold('bad');
    const busy = world.hold('busy');
    const ask = control('ask', 'approval', { message: { $template: 'Send {{input}}?' } });
    const steps = [control('loop', 'each', { items: upTo(2), flow: [ask], concurrency: 2 })];
    await world.start(flowOf([...steps, step('bad'), step('busy')]));
    await world.until(() => openQuestions(world.state()).length === 2);
    expect(openQuestions(world.state()).map(({ message }) => message)).toEqual([
      'Send 1?',
      'Send 2?',
    ]);
    bad.reject(new Error('no'));
    await world.untilStatus('bad', 'failed');
    expect(openQuestions(world.state())).toEqual([]);
    busy.resolve();
    await world.untilRun('failed');
  });
});

describe('compensation in a loop', () => {
  const undoings = () =>
    world.calls
      .filter(({ name }) => name.startsWith('undo'))
      .map(({ name, value }) => `${name} ${value}`);
  const body = [undone('a'), undone('b', { after: ['a'] })];

  it('undoes the failed item, then the finished ones from the last', async () => {
    failOn('b', 3);
    await world.run(loop({ items: upTo(4), flow: body }));
    expect(undoings()).toEqual(['undo a 3', 'undo b 2', 'undo a 2', 'undo b 1', 'undo a 1']);
  });

  it('undoes only the failed item when failures are collected', async () => {
    failOn('b', 2);
    await world.run(loop({ items: upTo(3), flow: body, onItemError: 'collect' }));
    expect(undoings()).toEqual(['undo a 2']);
  });

  it('undoes a finished loop, at any depth, when a later step fails', async () => {
    world.fail('bad');
    const inner = control('inner', 'each', { items: item, flow: [undone('a')] });
    const steps = [
      control('loop', 'each', { items: [[1, 2], [3]], flow: [inner] }),
      step('bad', { after: ['loop'] }),
    ];
    await world.run(flowOf(steps));
    expect(undoings()).toEqual(['undo a 3', 'undo a 2', 'undo a 1']);
  });

  it('undoes the finished part of an item that another one stopped', async () => {
    const late = deferred();
    world.handlers.a = (n) => (n === 1 ? late.promise : n);
    failOn('b', 2);
    const run = await world.start(loop({ items: upTo(3), flow: body, concurrency: 2 }));
    await world.untilCalled('undo a');
    late.resolve(1);
    await run.ended;
    expect([undoings(), world.valuesOf('b')]).toEqual([['undo a 2', 'undo a 1'], [2]]);
  });

  it("gives a finished item's compensation the results of that item", async () => {
    world.fail('bad');
    const seen = [];
    world.handlers['undo b'] = async (_, { flow }) => void seen.push({ ...(await flow.results()) });
    await world.run(
      flowOf([
        control('loop', 'each', { items: [1, 2], flow: body }),
        step('bad', { after: ['loop'] }),
      ]),
    );
    expect(seen).toEqual([
      { a: 2, b: 2 },
      { a: 1, b: 1 },
    ]);
  });

  it('may itself be a flow', async () => {
    world.fail('bad');
    const { component, input } = control('', 'each', { items: upTo(2), flow: [work()] });
    await world.run(
      flowOf([step('a', { compensate: { component, input } }), step('bad', { after: ['a'] })]),
    );
    expect([world.valuesOf('work'), world.statuses().a]).toEqual([[1, 2], 'compensated']);
  });
});

describe('repeat', () => {
  const until = [{ field: 'page', operator: 'gt', value: 3 }];
  const repeat = (more = {}) =>
    flowOf([control('pages', 'repeat', { flow: [work()], input: { page: 1 }, until, ...more })], {
      $step: 'pages',
    });
  beforeEach(() => void (world.handlers.work = ({ page }) => ({ page: page + 1 })));

  it('feeds each output to the next pass until the conditions hold', async () => {
    expect((await world.run(repeat())).output).toEqual({ page: 4 });
    expect(world.valuesOf('work')).toEqual([{ page: 1 }, { page: 2 }, { page: 3 }]);
  });

  it('keeps every output on request', async () => {
    expect((await world.run(repeat({ keep: 'all' }))).output).toEqual([
      { page: 2 },
      { page: 3 },
      { page: 4 },
    ]);
  });

  it('ends at an error', async () => {
    world.fail('work');
    expect([(await world.run(repeat())).status, world.called]).toEqual(['failed', ['work']]);
  });

  it('fails at its limit, and says what was still lacking', async () => {
    expect((await world.run(repeat({ maxPasses: 2 }))).error.message).toContain(
      'after 2 times: it needs that page is greater than 3, but that is 3.',
    );
  });
});

describe('call', () => {
  const calling = (flow, flows, input = 5) => ({
    ...flowOf([control('sub', 'call', { flow, input })], { $step: 'sub' }),
    flows,
  });

  it('finds a flow by name, which may call itself', async () => {
    const again = control(
      'again',
      'call',
      { flow: 'count', input: { $expr: 'input - 1' } },
      { when: { $expr: 'input > 0' } },
    );
    const count = { steps: [again], output: { $expr: 'input + (steps.again ?? 0)' } };
    expect((await world.run(calling('count', { count }))).output).toBe(15);
  });

  it.each(['call', 'start'])(
    "looks a name up where it is written, not in the caller's own flows: %s",
    async (kind) => {
      const via = (flow, how = 'call') => ({
        steps: [control('a', how, { flow })],
        output: { $step: 'a' },
      });
      const outer = { ...via('inner', kind), flows: { helper: { output: 'private' } } };
      const { output } = await world.run(
        calling('outer', { outer, inner: via('helper'), helper: { output: 'shared' } }),
      );
      expect(output.output ?? output).toBe('shared');
    },
  );

  it('stops a flow that calls itself without end', async () => {
    const { error } = await world.run(
      calling('loop', { loop: { steps: [control('a', 'call', { flow: 'loop' })] } }),
    );
    expect(error.message).toContain('nested more than 50 deep');
    expect(error.message.length).toBeLessThan(400);
  });

  it("finds a flow by its blob's id", async () => {
    const { id } = await world.blobs.putJson({ output: [item] });
    expect((await world.run(calling(id))).output).toEqual([5]);
  });

  it('checks a flow that is only known during the run', async () => {
    const steps = [{ id: 'sub', component: '/flow/call', input: { flow: item } }];
    const { error } = await world.run(flowOf(steps), {
      input: { steps: [step('a', { after: ['b'] })] },
    });
    expect(error.message).toBe('Its flow cannot run. Step "a" refers to "b". No step has that id.');
  });

  it("keeps to the called flow's own timeout", async () => {
    world.clock.hurried = true;
    world.hold('work');
    const { error } = await world.run(calling({ timeout: '1m', steps: [work()] }));
    expect(error.message).toBe('Its flow failed. The flow took longer than its timeout of 1 min.');
  });
});

it('gives a called flow a variable named __proto__', async () => {
  const flow = [step('a', { value: { $variable: '__proto__' } })];
  const call = control('call', 'call', { flow, variables: JSON.parse('{"__proto__":7}') });
  expect((await new World().run(flowOf([call], { $step: 'call' }))).output).toBe(7);
});
