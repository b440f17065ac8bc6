import fc from 'fast-check';
import { control, item, operation, pause, step } from './world.ts';

const rarely = fc.nat(4).map((n) => n === 4);

const LEAVES = ['work', 'work', 'work', 'work', 'checked', 'wait', 'event', 'approval'];
const CALLERS = ['each', 'each', 'repeat', 'call', 'start'];

function graphs(depth) {
  const common = {
    effects: fc.constantFrom('none', 'idempotent', 'once'),
    wires: fc.array(fc.tuple(fc.nat(), fc.constantFrom('use', 'coalesce', 'after')), {
      maxLength: 3,
    }),
    onError: fc.constantFrom('fail', 'fail', 'fail', 'fail', 'skip', 'useDefault', 'fallback'),
    off: fc.nat(7).map((n) => n === 7),
    /** For every item, or only for the second. */
    breaks: fc.constantFrom(...Array(4).fill('never'), 'always', depth > 0 ? 'second' : 'always'),
    retries: fc.boolean(),
    undoes: fc.nat(3).map((n) => n > 0),
    turns: fc.nat(2),
  };
  const leaf = fc.record({ ...common, kind: fc.constantFrom(...LEAVES) });
  if (depth === 2) return fc.array(leaf, { minLength: 1, maxLength: 2 });
  const caller = fc.record({
    ...common,
    kind: fc.constantFrom(...CALLERS),
    body: graphs(depth + 1),
    concurrency: fc.integer({ min: 1, max: 3 }),
    collects: rarely,
  });
  const any = fc.oneof({ arbitrary: leaf, weight: 3 }, caller);
  return fc.array(
    any,
    depth === 0 ? { minLength: 3, maxLength: 7 } : { minLength: 1, maxLength: 3 },
  );
}

export const plans = fc.record({ lazy: rarely, steps: graphs(0) });

/**
 * Every pass has as its input a text that no other has, and every handler is given that first.
 * `onWork` hears of each step that calls a handler.
 */
export function stepsFrom(graph, onWork, prefix = 's') {
  return graph.flatMap((plan, at) => {
    const { kind, effects, wires, onError, off, retries } = plan;
    const id = `${prefix}${at}`;
    const sources = (sort) =>
      at === 0 ? [] : wires.filter((wire) => wire[1] === sort).map(([n]) => `${prefix}${n % at}`);
    const value = [
      item,
      ...sources('use').map(($step) => ({ $step })),
      { $coalesce: sources('coalesce').map(($step) => ({ $step })) },
    ];
    const details = {
      useDefault: { defaultValue: 'default' },
      fallback: operation(`${id} fallback`, { effects, value }),
    };
    const waits = { after: sources('after'), when: !off };
    const policies = {
      ...waits,
      retry: { maxRetries: retries ? 1 : 0, jitter: 0.5 },
      onError: { action: onError, ...details[onError] },
    };
    onWork(id, plan);

    if (kind === 'wait') return pause(id, 1000, waits);
    if (kind === 'approval') return control(id, kind, { message: plan.breaks }, waits);
    if (kind === 'event') {
      const event = { name: id, key: item };
      return [
        control(`${id} sent`, 'publish', { ...event, payload: item }, waits),
        control(id, kind, event, { ...waits, after: [...waits.after, `${id} sent`] }),
      ];
    }
    if (CALLERS.includes(kind)) return callerFrom(id, plan, policies, onWork);
    const check = {
      ...operation(`${id} check`, { value: item }),
      done: [{ operator: 'eq', value: 'done' }],
    };
    const status = {
      ...check,
      absent: [{ operator: 'eq', value: 'absent' }],
      failed: [{ operator: 'eq', value: 'failed' }],
    };
    return step(id, {
      ...operation(`${id} main`, { effects, value }),
      ...policies,
      ...(plan.undoes && {
        compensate: operation(`${id} compensate`, { effects, value: [item, { $step: id }] }),
      }),
      ...(kind === 'checked' && { status }),
    });
  });
}

function callerFrom(id, { kind, body, concurrency, collects }, policies, onWork) {
  const steps = stepsFrom(body, onWork, `${id}_`);
  const flow = { steps, output: steps.map(({ id }) => ({ $step: id })) };
  const named = (pass) => ({ $template: `{{input}}/${id}:${pass}` });
  if (kind === 'each') {
    const onItemError = collects ? 'collect' : 'fail';
    return control(
      id,
      kind,
      { flow, items: [1, 2, 3].map(named), concurrency, onItemError },
      policies,
    );
  }
  if (kind === 'repeat') {
    const output = { $template: '{{input.slice(0, -1)}}{{variables.loopIndex + 2}}' };
    const until = [{ operator: 'matches', value: ':3$' }];
    return control(id, kind, { flow: { steps, output }, input: named(1), until }, policies);
  }
  return control(id, kind, { flow, input: named(1) }, policies);
}
