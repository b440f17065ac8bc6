import type { RunCommand } from '../engine/commands.ts';
import { toJson } from '../flow/json.ts';
import { RunNotFoundError, WorkflowEngineError } from './errors.ts';
import type { PublishOptions } from './options.ts';
import type { Runtime } from './runtime.ts';
import { invalidOption } from './storage/paging.ts';
import { untilEnded } from './waiting.ts';

export async function summaryOf({ ports }: Runtime, runId: string) {
  const record = await ports.journal.find(runId);
  if (!record) throw new RunNotFoundError(runId);
  return record.summary;
}

/** Resolves once the command is durable, to whether it had anything to do. */
export function command(runtime: Runtime, runId: string, given: RunCommand): Promise<boolean> {
  return runtime.whileOpen(async () => {
    const hadEffect = await runtime.engine.command(runId, given);
    if (!hadEffect) await summaryOf(runtime, runId);
    return hadEffect;
  });
}

export async function cancelRun(runtime: Runtime, runId: string): Promise<void> {
  const isEnding = runtime.live.get(runId)?.isEnding;
  await command(runtime, runId, { type: 'cancel' });
  if (isEnding || !runtime.live.has(runId)) return;
  await runtime.beforeClose(untilEnded(runtime, runId, { timeout: Infinity }));
}

export async function resumeRun(runtime: Runtime, runId: string, takeOver: boolean) {
  await runtime.whileOpen(async () => {
    const handle = await runtime.engine.resume(runId, { force: takeOver });
    if (!handle) throw new RunNotFoundError(runId);
    if (handle.found === 'ended') {
      const { status } = await handle.ended;
      const word = status === 'cancelled' ? 'canceled' : status;
      const message = `Cannot resume run "${runId}": its status is "${word}". Use retryRun to go on from it.`;
      throw new WorkflowEngineError('RUN_ENDED', message, { runId, status: word });
    }
    runtime.watch(runId, handle);
    await runtime.engine.command(runId, { type: 'unpause' });
  });
  return runId;
}

export function resumeAll(runtime: Runtime): Promise<string[]> {
  return runtime.whileOpen(async () => {
    const resumed = [];
    for (const { id, handle, error } of await runtime.engine.resumeAll()) {
      if (error)
        runtime.logger.warn(`Run ${id} cannot be resumed here, and is left as it is.`, error);
      if (handle?.found !== 'here') continue;
      runtime.watch(id, handle);
      resumed.push(id);
    }
    return resumed;
  });
}

export async function publish(
  runtime: Runtime,
  event: PublishOptions & { name: string; payload: unknown; run?: string },
): Promise<void> {
  const { name, key, run, id } = event;
  if (typeof name !== 'string' || name === '') throw invalidOption('An event needs a name.');
  // A wait's key is always text, even where the flow gives a number.
  const publication = { name, key: key?.toString(), run, payload: toJson(event.payload) };
  // One request may signal several runs, or publish several events, under its one id.
  const unique = id === undefined ? undefined : JSON.stringify([name, run, id]);
  await runtime.whileOpen(async () => {
    if (run !== undefined) await summaryOf(runtime, run);
    await runtime.engine.publish(publication, unique);
  });
}
