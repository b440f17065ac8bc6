import { beforeEach, describe, expect, it } from 'vitest';
import { PARALLEL_STEPS } from './gate.ts';
import { flowOf, step, World } from './testing/world.ts';

let world: World;
beforeEach(() => void (world = new World()));

describe('a run', () => {
  it('follows the wires, whatever the order of the steps', async () => {
    const flow = flowOf(
      [
        step('last', { after: ['double'] }),
        step('double', { value: { $expr: 'steps.first.n * variables.factor' } }),
        step('first', { value: { n: { $input: 'n' } } }),
      ],
      { $template: '{{ steps.double }} by {{ steps.last }}' },
    );
    const outcome = await world.run(flow, { input: { n: 21 }, variables: { factor: 2 } });
    expect(outcome).toEqual({ status: 'succeeded', output: '42 by last' });
    expect(world.called).toEqual(['first', 'double', 'last']);
  });

  it('works on independent branches at once, and joins them', async () => {
    const [left, right] = [world.hold('left'), world.hold('right')];
    const join = step('join', { value: [{ $step: 'left' }, { $step: 'right' }] });
    const run = await world.start(flowOf([step('left'), step('right'), join], { $step: 'join' }));
    await world.until(() => world.called.length === 2);
    right.resolve(2);
    await world.untilStatus('right', 'succeeded');
    expect(world.called).toEqual(['left', 'right']);
    left.resolve(1);
    expect((await world.outcome(run)).output).toEqual([1, 2]);
  });

  it('keeps to its limit of parallel steps, also when it is resumed', async () => {
    const gate = world.hold('wide');
    const steps = Array.from({ length: 100 }, (_, at) => ({ ...step('wide'), id: `s${at}` }));
    await world.start(flowOf(steps));
    await world.until(() => world.state().steps.size > 0);
    expect(world.calls).toHaveLength(PARALLEL_STEPS);

    const resumed = await world.restart();
    await world.until(() => world.state().steps.get('s0').main.attempts === 2);
    expect(world.calls).toHaveLength(2 * PARALLEL_STEPS);
    gate.resolve();
    expect((await world.outcome(resumed)).status).toBe('succeeded');
    expect(world.calls).toHaveLength(100 + PARALLEL_STEPS);
  });

  it('passes on values as storage would give them back', async () => {
    world.handlers.a = () => ({ when: new Date(0), gone: undefined, nan: NaN });
    const steps = [step('a'), step('b', { value: [{ $step: 'a' }, { $input: 'since' }] })];
    await world.run(flowOf(steps), { input: { since: new Date(0) } });
    const epoch = '1970-01-01T00:00:00.000Z';
    expect(world.calls[1].value).toStrictEqual([{ when: epoch, nan: null }, epoch]);
  });

  it('takes step ids that objects inherit', async () => {
    const steps = [step('__proto__'), step('constructor', { value: { $expr: 'steps.__proto__' } })];
    expect((await world.run(flowOf(steps, { $step: 'constructor' }))).output).toBe('__proto__');
  });

  it('fails on an output that leads nowhere', async () => {
    const flow = flowOf([step('a', { value: { total: 1 } })], { $step: 'a', path: 'totl' });
    expect((await world.run(flow)).error).toEqual({
      code: 'EXPRESSION_FAILURE',
      message: 'The result of "a" has no "totl". Did you mean "total"?',
    });
  });

  it('fills in defaults, and does not start without a required input', async () => {
    const inputSchema = { properties: { a: { default: 1 }, b: {} }, required: ['a', 'b'] };
    const flow = { ...flowOf([], { $input: '$' }), inputSchema };
    await expect(world.start(flow)).rejects.toThrow('The flow needs the input "b".');
    expect(world.journal.commits).toEqual([]);
    expect((await world.run(flow, { input: { b: 2 } })).output).toEqual({ a: 1, b: 2 });
  });

  it('does not start with an input or a variable that its schema forbids', async () => {
    const of = { properties: { n: { type: 'number' } } };
    const flow = { ...flowOf([step('a')]), schemas: { properties: { input: of, variables: of } } };
    await expect(world.start(flow, { input: { n: '5' } })).rejects.toThrow(
      'The input: "n" must be a number, but is text.',
    );
    await expect(world.start(flow, { variables: { n: '5' } })).rejects.toThrow(
      'The variables: "n" must be',
    );
    expect(await world.journal.unfinished()).toEqual([]);
  });

  it('does not start with a dangling wire', async () => {
    const flow = flowOf([step('approve'), step('send', { after: ['aprove'] })]);
    await expect(world.start(flow)).rejects.toThrow(
      'Step "send" refers to "aprove". Did you mean "approve"?',
    );
    expect(world.journal.commits).toEqual([]);
  });

  it('has the same version wherever its cards stand', async () => {
    const flow = flowOf([step('a')]);
    await world.run(flow);
    await world.run({ ...flow, metadata: { canvas: { steps: { a: [5, 5] } } } }, { id: 'moved' });
    expect(world.state('moved').header.version).toBe(world.state().header.version);
  });
});

describe('a condition', () => {
  it('skips its step and all that depend on it, which read as null in the output', async () => {
    const steps = [
      step('off', { when: { $expr: '1 > 2' } }),
      step('uses', { value: { $step: 'off', path: 'x' } }),
      step('follows', { after: ['uses'] }),
      step('computes', { when: { $expr: 'steps.off === null' } }),
      step('free'),
    ];
    const { output } = await world.run(flowOf(steps, [{ $step: 'follows' }, { $step: 'free' }]));
    expect(output).toEqual([null, 'free']);
    expect(world.called).toEqual(['free']);
    expect(world.state().steps.get('follows').skipped).toBe('Step "uses" was skipped.');
  });

  it('lets $coalesce join the branch that ran', async () => {
    const either = { $coalesce: [{ $step: 'no' }, { $step: 'yes' }] };
    const steps = [step('no', { when: false }), step('yes'), step('join', { value: either })];
    expect((await world.run(flowOf(steps, { $step: 'join' }))).output).toBe('yes');
  });

  it('is false only for false and null', async () => {
    await world.run(flowOf([false, null, 0, ''].map((when) => step(`is ${when}.`, { when }))));
    expect(world.called).toEqual(['is 0.', 'is .']);
  });

  it('fails its step if it cannot be worked out', async () => {
    const { error } = await world.run(flowOf([step('a', { when: { $expr: 'input.x.y' } })]));
    expect(error).toMatchObject({ code: 'EXPRESSION_FAILURE', step: 'a' });
    expect(error.message).toContain("cannot read property 'y' of undefined");
  });
});

describe('a Stepflow file', () => {
  it('runs only what its output and mustExecute need', async () => {
    const steps = [
      step('unused'),
      step('audit', { mustExecute: true }),
      step('untaken'),
      step('spare'),
      step('taken', { value: { $coalesce: [{ $step: 'source' }, { $step: 'spare' }] } }),
      step('source'),
    ];
    const output = { $if: { $input: 'go' }, then: { $step: 'taken' }, else: { $step: 'untaken' } };
    expect((await world.run({ steps, output }, { input: { go: true } })).output).toBe('source');
    expect(world.called.sort()).toEqual(['audit', 'source', 'taken']);
  });

  it('fails if a step that it must execute fails after the output is known', async () => {
    const audit = world.hold('audit');
    const steps = [step('a'), step('audit', { mustExecute: true })];
    const run = await world.start({ steps, output: { $step: 'a' } });
    await world.untilStatus('a', 'succeeded');
    audit.reject(new Error('refused'));
    expect((await world.outcome(run)).error).toMatchObject({ step: 'audit', message: 'refused' });
  });
});

describe('a long flow', () => {
  const chain = (length, first) => {
    const steps = Array.from({ length }, (_, at) =>
      step(`s${at}`, { value: at === 0 ? first : { $step: `s${at - 1}` } }),
    );
    return flowOf(steps.reverse(), { $step: `s${length - 1}` });
  };
  const written = () => JSON.stringify(world.journal.commits).length;

  it.each([1, undefined])('finishes a chain of 5,000 steps (millrace: %s)', async (millrace) => {
    expect((await world.run({ ...chain(5000, 'baton'), millrace })).output).toBe('baton');
    expect(world.calls).toHaveLength(5000);
  });

  it('writes in proportion to its steps', async () => {
    await world.run(chain(100, 'x'.repeat(1000)));
    const short = written();
    await world.run(chain(1000, 'x'.repeat(1000)), { id: 'long' });
    expect((written() - short) / short).toBeLessThan(10.1);
    expect(short).toBeLessThan(100 * 2400);
  });

  it('keeps large values out of the journal', async () => {
    const large = 'é'.repeat(100_000);
    const { output } = await world.run(chain(10, { $input: 'large' }), { input: { large } });
    expect(output).toBe(large);
    expect(written()).toBeLessThan(6000);
  });
});
