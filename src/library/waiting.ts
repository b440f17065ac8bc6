import { Abort, alarm, sleep } from '../engine/abort.ts';
import { RunNotFoundError, WaitForRunTimeoutError } from './errors.ts';
import type { WaitOptions } from './options.ts';
import type { Runtime } from './runtime.ts';
import { invalidOption } from './storage/paging.ts';

/** A run that is owned here reports its end. This only catches one that another engine took. */
const OWNED_POLL = 1000;

export function checkTimes(times: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(times)) {
    if (typeof value === 'number' && value >= 0) continue;
    throw invalidOption(`"${name}" must be 0 or more milliseconds.`);
  }
}

/** Resolves once the run's end is committed and, if it ended here, subscribers have heard of it. */
export async function untilEnded(runtime: Runtime, id: string, options: WaitOptions) {
  const { pollInterval = 100, timeout = 30_000 } = options;
  checkTimes({ pollInterval, timeout });
  const { journal, clock } = runtime.ports;
  const end = new Abort(runtime.closed);
  const callOff = alarm(clock, clock.now() + timeout, () =>
    end.abort(new WaitForRunTimeoutError(id, timeout)),
  );
  try {
    for (;;) {
      const here = runtime.live.get(id)?.announcer;
      const isLastLook = end.aborted;
      const record = await journal.find(id);
      if (!record) throw new RunNotFoundError(id);
      if (record.summary.endedAt !== undefined) {
        if (here) await end.race(here.idle());
        return;
      }
      if (isLastLook) throw end.reason;
      const nap = here && !here.ended.aborted ? new Abort(end, here.ended) : new Abort(end);
      const pause = here?.ended.aborted ? 0 : Math.max(pollInterval, here ? OWNED_POLL : 1);
      await sleep(clock, clock.now() + pause, nap);
      nap.dispose();
    }
  } finally {
    callOff();
    end.dispose();
  }
}
