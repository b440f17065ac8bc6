import fc from 'fast-check';
import { expect, it } from 'vitest';
import { tasksInDoubt } from './doubt.ts';
import { isSettled } from './step-state.ts';
import { flowOf, operation, pause, step, World } from './testing/world.ts';

const ROLES = ['main', 'fallback', 'compensate'];
const rarely = fc.nat(4).map((n) => n === 4);

const plans = fc.record({
  lazy: rarely,
  steps: fc.array(
    fc.record({
      effects: fc.constantFrom('none', 'idempotent', 'once'),
      wires: fc.array(fc.tuple(fc.nat(), fc.constantFrom('use', 'coalesce', 'after')), {
        maxLength: 3,
      }),
      onError: fc.constantFrom('fail', 'skip', 'useDefault', 'fallback'),
      waits: rarely,
      off: rarely,
      breaks: rarely,
      retries: rarely,
      turns: fc.nat(2),
    }),
    { minLength: 3, maxLength: 9 },
  ),
});

function stepFrom({ effects, wires, onError, waits, off, retries }, at) {
  const id = `s${at}`;
  const sources = (kind) =>
    at === 0 ? [] : wires.filter((wire) => wire[1] === kind).map(([n]) => `s${n % at}`);
  const after = sources('after');
  if (waits) return pause(id, 1000, { after });

  const value = [
    id,
    ...sources('use').map(($step) => ({ $step })),
    { $coalesce: sources('coalesce').map(($step) => ({ $step })) },
  ];
  const details = {
    useDefault: { defaultValue: 'default' },
    fallback: operation(`${id} fallback`, { effects, value }),
  };
  return step(id, {
    ...operation(`${id} main`, { effects, value }),
    after,
    when: !off,
    retry: { maxRetries: retries ? 2 : 0 },
    onError: { action: onError, ...details[onError] },
    compensate: operation(`${id} compensate`, { effects, value: { $step: id } }),
  });
}

/** A world whose handlers note each call that the journal, as it then stands, does not allow. */
function watchedWorld(plan, breaches) {
  const world = new World();
  world.clock.hurried = true;
  plan.steps.forEach(({ effects, breaks, turns }, at) => {
    for (const role of ROLES) {
      const name = `s${at} ${role}`;
      world.handlers[name] = async (value) => {
        const task = world.state().task({ step: `s${at}`, role });
        if (task && isSettled(task)) breaches.push(`${name} ran after its result was committed`);
        if (effects !== 'none' && task?.status !== 'running') breaches.push(`${name}: no intent`);
        const calls = world.called.filter((each) => each === name).length;
        const granted = 1 + task?.errors.length + (world.asked?.[name] ?? 0);
        if (effects === 'once' && calls > granted) breaches.push(`${name} was repeated unasked`);

        for (let turn = 0; turn < turns; turn++) await world.clock.nextTurn();
        if (breaks && role === 'main') throw new Error('broke');
        return value;
      };
    }
  });
  return world;
}

/** Runs a plan to its end. `crashes` numbers the moments, two for each commit, at which it dies. */
async function play(plan, crashes) {
  const breaches = [];
  const world = Object.assign(watchedWorld(plan, breaches), { asked: {} });
  const steps = plan.steps.map(stepFrom);
  const output = steps.slice(plan.lazy ? -2 : 0).map(({ id }) => ({ $step: id }));
  const flow = { ...flowOf(steps, output), millrace: plan.lazy ? undefined : 1 };

  let moments = 0;
  let crashed;
  const mayCrash = () => {
    if (!crashes.includes(moments++)) return;
    crashed = true;
    world.crash();
    throw new Error('Crashed.');
  };
  const commit = async (appends) => {
    mayCrash();
    const refused = await world.journal.commit(appends);
    mayCrash();
    return refused;
  };
  const answerDoubts = (engine) => {
    for (const doubt of tasksInDoubt(world.state())) {
      world.asked[`${doubt.step} ${doubt.role}`] = world.journal
        .entries('run')
        .filter(({ type }) => type === 'task.doubted')
        .filter(({ step, role }) => step === doubt.step && role === doubt.role).length;
      engine.command('run', { type: 'decide', doubt, decision: 'retry' }).catch(() => undefined);
    }
  };

  for (;;) {
    crashed = false;
    const answer = () => answerDoubts(engine);
    const engine = world.boot({ commit, onCommit: answer, onTakeOver: answer });
    try {
      return { outcome: await world.run(flow), world, breaches, moments };
    } catch (error) {
      if (!crashed) throw error;
    }
  }
}

function expectSound({ outcome, world, breaches }, undisturbed) {
  expect(breaches).toEqual([]);
  // Which of several failing branches is first, and how far the others get, is a matter of timing.
  expect(outcome).toEqual(outcome.error ? { ...undisturbed, error: outcome.error } : undisturbed);
  for (const { main, fallback, compensate } of world.state().steps.values()) {
    const finished = (fallback ?? main)?.status === 'succeeded' && main.input.value.name;
    expect(compensate?.status).toBe(outcome.error && finished ? 'succeeded' : undefined);
  }
}

it('ends as if nothing had happened, whichever commit a crash comes before or after', async () => {
  const seen = new Set();
  const property = fc.asyncProperty(plans, async (plan) => {
    const calm = await play(plan, []);
    expectSound(calm, calm.outcome);
    const all = Array.from({ length: calm.moments }, (_, moment) => moment);
    // One crash at each moment, and then one life that has a crash at every third.
    for (const crashes of [...all.map((at) => [at]), all.map((at) => 3 * at + 2)]) {
      const played = await play(plan, crashes);
      expectSound(played, calm.outcome);
      for (const status of Object.values(played.world.statuses())) seen.add(status);
      if (Object.keys(played.world.asked).length > 0) seen.add('asked');
    }
  });
  await fc.assert(property, { seed: 20_26, numRuns: 150 });
  expect([...seen].sort().join(' ')).toBe(
    'asked cancelled compensated failed recovered skipped succeeded',
  );
});
