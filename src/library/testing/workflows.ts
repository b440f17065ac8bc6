// No test framework is used here, so that a browser can import it too.
import { deferred } from '../../engine/deferred.ts';

/** Without a handler, its result is its key. */
export const step = (key, handler = () => key, more = {}) => ({
  key,
  name: `Step ${key}`,
  handler,
  ...more,
});

export const workflow = (steps, more = {}) => ({ kind: 'job', name: 'Job', steps, ...more });

export const fail = (message = 'broke') => Promise.reject(new Error(message));

export const waitFor = (name) => ({ key: name, component: '/flow/event', input: { name } });

/** A handler that goes on until it is aborted, or until `release`. */
export function held() {
  const [entered, released] = [deferred(), deferred()];
  const handler = (ctx) => {
    entered.resolve(ctx);
    ctx.signal.addEventListener('abort', () => released.reject(ctx.signal.reason));
    return released.promise;
  };
  return { handler, entered: entered.promise, release: released.resolve };
}

export async function run(engine, options = {}) {
  return engine.waitForRun(await engine.startRun({ kind: 'job', ...options }));
}

export function runSteps(engine, steps, more = {}) {
  engine.registerWorkflow(workflow(steps, more));
  return run(engine, { kind: more.kind ?? 'job' });
}

export const brief = ({ eventType, stepKey }) => (stepKey ? `${eventType} ${stepKey}` : eventType);

/** Records an engine's events. `until` also counts those that have come already. */
export function listen(engine) {
  const events = [];
  let next = deferred();
  engine.subscribeToAll((event) => {
    events.push(event);
    next.resolve();
    next = deferred();
  });
  const all = (text) => events.filter((event) => brief(event) === text);
  return {
    events,
    all,
    of: (runId) => events.filter((event) => event.runId === runId).map(brief),
    async until(text, times = 1) {
      while (all(text).length < times) await next.promise;
      return all(text)[times - 1];
    },
  };
}
