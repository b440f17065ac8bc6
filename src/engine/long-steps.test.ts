import { describe, expect, it } from 'vitest';
import { StepFailure } from './outcomes.ts';
import { describeProgress } from './step-progress.ts';
import { control, flowOf, item, step, World } from './testing/world.ts';

const never = new Promise(() => undefined);

describe('a checkpoint', () => {
  function pages(world, onPage) {
    const asked = [];
    world.handlers.list = async (_, { checkpoint }) => {
      const all = [];
      for (const page of [1, 2, 3]) {
        const work = async () => {
          asked.push(page);
          await onPage(page, asked);
          return { page, text: 'x'.repeat(page === 1 ? 20_000 : 1) };
        };
        all.push((await checkpoint(`page ${page}`, work)).page);
      }
      return all;
    };
    return asked;
  }
  const flow = (more = {}) =>
    flowOf([step('list', { effects: 'idempotent', ...more })], { $step: 'list' });

  it('is not done again after a crash', async () => {
    const world = new World();
    const asked = pages(world, (_, { length }) => length === 3 && never);
    await world.start(flow());
    await world.settle();
    await expect.poll(() => asked).toEqual([1, 2, 3]);
    expect((await world.outcome(await world.restart())).output).toEqual([1, 2, 3]);
    expect(asked).toEqual([1, 2, 3, 3]);
  });

  it('is not done again by a retry', async () => {
    const world = new World();
    const asked = pages(world, (_, { length }) => length === 2 && Promise.reject(new Error('No.')));
    expect((await world.run(flow({ retry: { delay: 0 } }))).output).toEqual([1, 2, 3]);
    expect(asked).toEqual([1, 2, 2, 3]);
  });

  it('that ends after its step timed out leaves the step failed', async () => {
    const world = new World();
    let finish;
    pages(world, () => new Promise((resolve) => (finish = resolve)));
    const steps = [step('list', { timeout: 10, onError: { action: 'skip' } }), step('other')];
    const other = world.hold('other');
    const handle = await world.start(flowOf(steps));
    await world.untilCalled('list');
    await world.clock.skipAhead();
    await world.untilStatus('list', 'recovered');
    finish();
    await world.settle();
    other.resolve(1);
    await handle.ended;
    expect(world.state().steps.get('list').main.status).toBe('failed');
  });
});

describe('pacing', () => {
  const loop = (items) =>
    flowOf([
      control('all', 'each', { items, concurrency: 9, flow: [step('go', { value: item })] }),
    ]);

  it('spaces out the items of all runs, and a hold delays those in line', async () => {
    const world = new World();
    const times = [];
    world.handlers.go = async (_, { pace, holdBack, now }) => {
      await pace('api', 100);
      if (times.push(now()) === 2) holdBack('api', 1000);
    };
    const runs = [await world.start(loop([1, 2])), await world.start(loop([3, 4]), { id: 'b' })];
    await world.untilCalled('go', 4);
    for (await world.settle(); times.length < 4; await world.settle())
      await world.clock.skipAhead();
    await Promise.all(runs.map(({ ended }) => ended));
    expect(times).toEqual([0, 100, 1100, 1200]);
  });

  it('gives the turns of a cancelled run to the next in line', async () => {
    const world = new World();
    world.handlers.go = (_, { pace, now }) => pace('api', 100).then(now);
    const first = await world.start(loop([1, 2, 3]));
    await world.untilCalled('go', 3);
    const second = await world.start(flowOf([step('go')], { $step: 'go' }), { id: 'b' });
    await world.untilCalled('go', 4);
    await world.engine.command('run', { type: 'cancel' });
    await first.ended;
    await world.settle();
    await world.clock.skipAhead();
    expect((await world.outcome(second)).output).toBe(100);
  });
});

it('waits before a retry for as long as the failure asks', async () => {
  const world = new World();
  world.clock.hurried = true;
  world.handlers.a = (_, { attempt }) => {
    if (attempt < 3) throw new StepFailure('Busy.', { retryAfter: attempt === 1 ? 5000 : 1 });
  };
  await world.run(flowOf([step('a', { retry: { delay: 100, backoff: 1 } })]));
  expect(world.calls.map(({ at }) => at)).toEqual([0, 5000, 5100]);
});

it('tells progress a few times a second, and records none', async () => {
  const world = new World();
  const told = [];
  world.boot({
    onProgress: (report) => told.push(`${report.task.step} ${describeProgress(report)}`),
  });
  world.handlers.a = (_, { progress }) => {
    for (let done = 0; done < 500; done++) {
      world.clock.set(done);
      progress({ done: done * 10, total: 5000, unit: 'rows' });
    }
  };
  await world.run(flowOf([step('a')]));
  expect(told).toEqual(['a 2,000 of 5,000 rows', 'a 4,000 of 5,000 rows']);
  expect(JSON.stringify(world.journal.entries('run'))).not.toContain('5000');
});

describe('a full disk under a step that writes a file', () => {
  async function stalled() {
    const world = new World();
    const stalls = [];
    world.boot({ onStall: (error) => stalls.push(error?.message) });
    const put = world.chunks.put.bind(world.chunks);
    const disk = { room: Infinity };
    world.chunks.put = (...given) =>
      disk.room-- > 0 ? put(...given) : Promise.reject(new Error('Full.'));
    world.handlers.write = async (_, { blobs }) => {
      async function* parts() {
        yield new Uint8Array(2 ** 20).fill(1);
        disk.room = 0;
        yield new Uint8Array(2 ** 20).fill(2);
      }
      return blobs.put(parts());
    };
    const handle = await world.start(flowOf([step('write')], { $step: 'write' }));
    await world.clock.skipAhead();
    return { world, stalls, disk, handle };
  }

  it('holds the run until there is room, and the step goes on where it was', async () => {
    const { world, stalls, disk, handle } = await stalled();
    expect(world.statuses()).toEqual({ write: 'running' });
    disk.room = Infinity;
    world.clock.hurried = true;
    world.clock.set(60_000);
    const { output } = await world.outcome(handle);
    expect((await world.blobs.bytes(output.id)).length).toBe(2 ** 21);
    expect(world.called).toEqual(['write']);
    expect([stalls[0], stalls.at(-1)]).toEqual(['Full.', undefined]);
  });

  it('does not keep the run from being cancelled', async () => {
    const { world, stalls, handle } = await stalled();
    await world.engine.command('run', { type: 'cancel' });
    expect((await world.outcome(handle)).status).toBe('cancelled');
    await expect.poll(() => stalls.at(-1)).toBeUndefined();
  });
});
