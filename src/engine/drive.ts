import type { Flow } from '../flow/definition.ts';
import { admit } from './admission.ts';
import { Execution } from './execution.ts';
import { Frame } from './frame.ts';
import type { Given } from './given.ts';
import type { Ending } from './journal.ts';
import type { Place } from './line.ts';
import { cancelOrphans, tasksOf } from './orphans.ts';
import type { OwnedRun } from './owned-run.ts';
import { Precedent } from './precedent.ts';
import type { RunState } from './run-state.ts';
import { failureFrom } from './task.ts';

/** All that it takes to work on a run. */
export interface Material {
  flow: Flow;
  given: Given;
  lineage: RunState[];
}

export interface HookContext {
  state: RunState;
  signal: AbortSignal;
  note: (name: string, payload?: unknown) => void;
}

/** Code of the program around the engine. After a crash, each may be called again. */
export interface RunHooks {
  /** Throws if this engine cannot work on the run, which is then left as it is. */
  canResume?: (state: RunState, flow: Flow) => void | Promise<void>;
  /** Before this engine takes the run's first step. If it rejects, the run fails. */
  beforeRun?: (context: HookContext) => Promise<void>;
  /** Before the run's end is recorded. It cannot change that. */
  afterRun?: (context: HookContext, ending: Ending) => Promise<void>;
}

/** Takes a run to its end, and commits that. Without material it can only end as cancelled. */
export async function drive(
  run: OwnedRun,
  material: Material | undefined,
  inFlow: Place | undefined,
  hooks: RunHooks,
): Promise<RunState> {
  const { state } = run;
  const contextOf = (signal: AbortSignal): HookContext => ({
    state,
    signal,
    note: (name, payload) => run.note(name, payload),
  });

  async function execute({ flow, given, lineage }: Material): Promise<Ending | undefined> {
    const { stopped } = run;
    const precedent =
      lineage.length > 0 ? Precedent.ofRun(state.header.from, lineage, flow) : undefined;
    const variant = state.header.variant?.name;
    const frame = new Frame(run, {
      state,
      flow,
      given,
      variant,
      precedent,
      stopped,
      halted: stopped,
    });
    run.inbox.runs.push(...lineage);
    try {
      frame.limit(state.admittedAt ?? state.startedAt, state.header.timeout);
      if (hooks.beforeRun && !frame.halted.aborted) {
        // Like a step with outside effects, it must not run for an owner that has been fenced.
        await run.committed();
        const before = hooks.beforeRun(contextOf(frame.stopped.signal));
        await frame.stopped.race(before).catch((error: unknown) => frame.fail(failureFrom(error)));
      }
      return (await new Execution(frame).finish())?.ending;
    } finally {
      frame.dispose();
    }
  }

  await admit(run, inFlow);
  const reached = material && !run.stopped.aborted ? await execute(material) : undefined;
  const error = state.failure;
  const ending: Ending = error
    ? { status: 'failed', error }
    : (!state.cancelling && reached) || { status: 'cancelled' };
  await cancelOrphans(run, [...tasksOf(state), ...state.open.list().map(([, task]) => task)]);
  if (hooks.afterRun && state.admittedAt !== undefined) {
    await run.committed();
    await run.lost.race(hooks.afterRun(contextOf(run.stopped.signal), ending));
  }
  run.record({ type: 'run.ended', ending });
  await run.committed();
  return state;
}
