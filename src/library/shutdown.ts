import { Abort, alarm } from '../engine/abort.ts';
import type { RunState } from '../engine/run-state.ts';
import { WorkflowEngineError } from './errors.ts';
import { contained } from './logger.ts';
import type { ShutdownOptions } from './options.ts';
import type { Runtime } from './runtime.ts';

/**
 * A run keeps its place through a retry's pause, while a status check only borrows one. A failing
 * run is spared, since a cancel would leave its compensation undone for good.
 */
const isAtWork = ({ status, open, failure }: RunState) =>
  !failure && (status === 'running' || (status === 'waiting' && open.count('retrying') > 0));

export async function shutDown(runtime: Runtime, { drain, timeout }: Required<ShutdownOptions>) {
  const { engine, logger, ports } = runtime;
  const late = new Abort();
  const deadline = ports.clock.now() + timeout;
  const callOff = alarm(ports.clock, deadline, () => late.abort());
  const active = drain ? [] : engine.owned.filter(({ active, state }) => active && isAtWork(state));
  // Queued runs must not take the places that cancelled ones leave.
  engine.setMaxConcurrency(0);
  const ends = active.map(async ({ state, ended }) => {
    await engine.command(state.id, { type: 'cancel' });
    await ended;
  });
  try {
    if (ends.length > 0) await late.race(Promise.allSettled(ends));
    await engine.drain(Math.max(0, deadline - ports.clock.now()));
    await Promise.all(
      [...runtime.live.values()].map(({ announcer }) => late.race(announcer.idle())),
    );
    const message = 'The engine has been shut down. Make a new one to start or await runs.';
    runtime.closed.abort(new WorkflowEngineError('ENGINE_SHUT_DOWN', message));
    await Promise.allSettled(runtime.calls);
    await late.race(runtime.persisted);
  } finally {
    callOff();
    runtime.live.clear();
    runtime.platform.sandbox.close();
    await contained(
      () => runtime.events.close?.(),
      (error) => logger.error('The event transport failed to close.', error),
    );
    await runtime.storage.close?.();
  }
}
