import type { HookContext } from '../../engine/drive.ts';
import type { Ending } from '../../engine/journal.ts';
import { withoutUndefined } from '../../flow/json.ts';
import { RESUMED } from '../events/history.ts';
import type { LiveRun } from '../live-run.ts';
import { toFailure } from '../storage/failures.ts';

const hooksOf = (run: LiveRun, { state }: HookContext) =>
  run.snapshot.get(state.header.flow)?.definition.hooks;

async function contextOf(run: LiveRun, caller: string, { state, signal, note }: HookContext) {
  const { reader } = run.host;
  return run.contextOf(caller, {
    ...run.copyOf(await reader.given(state), run),
    stepId: '',
    kind: state.header.flow,
    results: await reader.results(state),
    attempt: 1,
    idempotencyKey: `${state.header.nonce}:${caller}`,
    signal,
    emit: note,
  });
}

export async function beforeRun(run: LiveRun, context: HookContext): Promise<void> {
  run.attach(context);
  if (run.wasUnderWay) context.note(RESUMED);
  const hooks = hooksOf(run, context);
  if (!hooks?.beforeRun) return;
  await run.stopped.race(run.caughtUp());
  if (run.stopped.aborted) return;
  try {
    await hooks.beforeRun(await contextOf(run, 'beforeRun', context));
  } catch (error) {
    throw toFailure(error);
  }
}

export async function afterRun(run: LiveRun, context: HookContext, ending: Ending, now: number) {
  const { state } = context;
  const hooks = hooksOf(run, context);
  run.attach(context);
  // The last step's `onStepError` may still emit or start a child.
  await run.caughtUp();
  if (!hooks?.afterRun) return;
  run.isEnding = true;
  await run.tolerate('The afterRun hook', async () => {
    const ctx = await contextOf(run, 'afterRun', context);
    const result = withoutUndefined({
      status: ending.status === 'cancelled' ? ('canceled' as const) : ending.status,
      results: ctx.results,
      error: await run.host.reader.runError(state, ending),
      duration: now - (state.admittedAt ?? now),
    });
    await hooks.afterRun?.(ctx, result);
  });
}
