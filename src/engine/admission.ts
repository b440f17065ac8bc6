import { sleep } from './abort.ts';
import type { Place } from './line.ts';
import type { OwnedRun } from './owned-run.ts';

/**
 * Waits for a run's time, for a place among its flow's runs, which it keeps to its end, and for
 * one of the engine's. A resumed run comes this way too, so a restart keeps to the limits.
 */
export async function admit(run: OwnedRun, inFlow: Place | undefined): Promise<void> {
  const { state, gate, stopped } = run;
  const { clock } = run.ports;
  const { notBefore = 0 } = state.header;
  const isNew = state.admittedAt === undefined;
  if (isNew && clock.now() < notBefore) await sleep(clock, notBefore, stopped);

  // One that has begun asks the gate for the engine's place when it has something to do.
  const needsEngine = () => isNew || !(gate.isResting || gate.isShut);
  let hasQueued = false;
  while (!stopped.aborted) {
    if (isNew && gate.isShut) {
      inFlow?.leave();
      await stopped.race(gate.changed());
      continue;
    }
    const place = inFlow && !inFlow.held ? inFlow : needsEngine() && !gate.place.held && gate.place;
    if (!place) {
      gate.admitting = false;
      if (isNew) run.record({ type: 'run.admitted' });
      return;
    }
    const granted = place.ask(gate.rank);
    if (place.held) continue;
    if (isNew && !hasQueued) run.record({ type: 'run.queued' });
    hasQueued = true;
    await stopped.race(granted);
  }
}
