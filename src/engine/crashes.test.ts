import fc from 'fast-check';
import { expect, it } from 'vitest';
import { tasksInDoubt } from './doubt.ts';
import { openQuestions } from './questions.ts';
import { Auditor } from './testing/auditor.ts';
import { plans, stepsFrom } from './testing/random-flows.ts';
import { flowOf, World } from './testing/world.ts';

// For a longer campaign: SEED=7 GRAPHS=2000 npx vitest run src/engine/crashes
const seed = Number(process.env.SEED ?? 2026);
const numRuns = Number(process.env.GRAPHS ?? 100);

function handle(world, auditor, id, { effects, breaks, turns }) {
  const begun = new Set();
  const isBroken = (pass) => breaks === 'always' || (breaks === 'second' && pass.endsWith(':2'));
  world.handlers[`${id} check`] = (pass) => (begun.has(pass) ? 'done' : 'absent');

  for (const role of ['main', 'fallback', 'compensate']) {
    world.handlers[`${id} ${role}`] = async (value) => {
      const [pass] = value;
      auditor.called(`${id} ${role}`, pass, effects);
      const fails = role === 'main' && isBroken(pass);
      if (role === 'main' && !fails) begun.add(pass);
      for (let turn = 0; turn < turns; turn++) await world.clock.nextTurn();
      if (fails) throw new Error('broke');
      return value;
    };
  }
}

/** Settles every doubt and approval of a run, as a person would. */
function attend(world, engine, id) {
  const state = world.state(id);
  const commands = [
    ...tasksInDoubt(state).map((doubt) => ({ type: 'decide', doubt, decision: 'retry' })),
    ...openQuestions(state).map((question) => ({
      type: 'answer',
      question,
      answer: { approved: question.message !== 'always' },
    })),
  ];
  for (const command of commands) engine.command(id, command).catch(() => undefined);
}

/** Which of several failing branches is first is a matter of timing, and a child's id of chance. */
const comparable = (outcome) =>
  JSON.stringify(outcome, (key, value) => (key === 'error' || key === 'runId' ? key : value));

/** Runs a plan to its end. `crashes` numbers the moments, two for each commit, at which it dies. */
async function play(plan, crashes, seen) {
  const world = new World();
  const auditor = new Auditor();
  world.clock.hurried = true;
  const steps = stepsFrom(plan.steps, (id, how) => handle(world, auditor, id, how));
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
    for (const append of appends) if (!refused.includes(append.runId)) auditor.committed(append);
    mayCrash();
    return refused;
  };

  let outcome;
  while (!outcome) {
    crashed = false;
    const engine = world.boot({
      commit,
      onCommit: ({ runId }) => attend(world, engine, runId),
      onTakeOver: (runId) => attend(world, engine, runId),
    });
    outcome = await world.run(flow, { input: 'top' }).catch((error) => {
      if (!crashed) throw error;
    });
  }
  world.crash();

  for (const { id } of (await world.journal.query({ limit: 1000 })).items) {
    await auditor.checkCompensation(world, id);
    for (const { type, frame, role } of world.journal.entries(id)) {
      seen.add(
        [type, role === 'compensate' && 'undoing', frame && type.startsWith('task') && 'inside']
          .filter(Boolean)
          .join(' '),
      );
    }
  }
  expect(auditor.breaches).toEqual([]);
  return { outcome: comparable(outcome), moments };
}

it(
  'ends as if nothing had happened, whichever commit a crash comes before or after',
  { timeout: 3000 * numRuns },
  async () => {
    const seen = new Set();
    const property = fc.asyncProperty(plans, async (plan) => {
      const calm = await play(plan, [], seen);
      const all = Array.from({ length: calm.moments }, (_, moment) => moment);
      // One crash at each moment, and then one life that has a crash at every third.
      for (const crashes of [...all.map((at) => [at]), all.map((at) => 3 * at + 2)]) {
        expect((await play(plan, crashes, seen)).outcome).toBe(calm.outcome);
      }
    });
    await fc.assert(property, { seed, numRuns, endOnFailure: true });
    expect([...seen]).toEqual(
      expect.arrayContaining([
        'frame.failing',
        'run.cancelling',
        'run.failing',
        'step.recovered',
        'step.reused',
        'step.skipped',
        'task.doubted inside',
        'task.doubted undoing inside',
        'task.notified inside',
        'task.released',
        'task.succeeded undoing',
        'task.waiting inside',
      ]),
    );
  },
);
