import { framesOf, type SubFrameState } from '../engine/frame-state.ts';
import type { StepId } from '../engine/journal.ts';
import { RunState } from '../engine/run-state.ts';
import { withoutUndefined } from '../flow/json.ts';
import { didYouMean } from '../flow/suggest.ts';
import { RunNotFoundError, WorkflowEngineError } from './errors.ts';
import type { Runtime } from './runtime.ts';
import { checkChoice, checkPage, loadEach } from './storage/paging.ts';
import { versionAt } from './storage/reader.ts';
import { parseStepId } from './storage/step-ids.ts';
import { attemptsIn, stepRecordOf } from './storage/step-records.ts';
import type { PaginatedResult, WorkflowRunStepRecord } from './storage/types.ts';
import type { WorkflowError } from './types.ts';

const ITEM_STATUSES = ['running', 'succeeded', 'failed', 'canceled'] as const;

/** One pass of a loop, or the one pass of a called flow. */
export interface LoopItem {
  /** Counted from 0. */
  index: number;
  status: 'running' | 'succeeded' | 'failed' | 'canceled';
  input: unknown;
  output?: unknown;
  error?: WorkflowError;
  /** For a loop among these, pass its record's `id` to `getLoopItems`. */
  steps: WorkflowRunStepRecord[];
}

export interface ListItemsOptions {
  status?: LoopItem['status'];
  /** 50 if left out. */
  limit?: number;
  offset?: number;
}

async function open({ ports, reader }: Runtime, runId: string, keyOrId: string) {
  const entries = await ports.journal.read(runId);
  if (entries.length === 0) throw new RunNotFoundError(runId);
  const run = new RunState(runId, entries);
  const { steps } = await reader.flow(run.header.version);
  const inner = parseStepId(keyOrId);
  const id: StepId | false = steps.has(keyOrId)
    ? { step: keyOrId }
    : inner?.runId === runId && inner.attempt;
  if (id) return { run, entries, id };
  const message = `Run "${runId}" has no step "${keyOrId}".${didYouMean(keyOrId, steps.keys())}`;
  throw new WorkflowEngineError('STEP_NOT_FOUND', message, { runId, stepKey: keyOrId });
}

export async function stepResult(runtime: Runtime, runId: string, key: string): Promise<unknown> {
  const { run, id } = await open(runtime, runId, key);
  return runtime.reader.result(run, id);
}

function statusOf({ end }: SubFrameState): LoopItem['status'] {
  const status = end?.ending.status ?? 'running';
  return status === 'cancelled' ? 'canceled' : status;
}

export async function loopItems(
  runtime: Runtime,
  runId: string,
  step: string,
  options: ListItemsOptions,
): Promise<PaginatedResult<LoopItem>> {
  const { reader } = runtime;
  const { limit, offset } = checkPage(options, 50);
  checkChoice('status', options.status ?? 'running', ITEM_STATUSES);
  const { run, entries, id } = await open(runtime, runId, step);
  const matches = framesOf(run.step(id) ?? {}).filter(
    (pass) => !options.status || statusOf(pass) === options.status,
  );
  const page = matches.slice(offset, offset + limit);
  const attempts = new Map(page.map((pass) => [pass.id, [] as ReturnType<typeof attemptsIn>]));
  for (const each of attemptsIn(entries)) attempts.get(each.task.frame ?? 0)?.push(each);

  const items = await loadEach(page, async (pass) => {
    const { ending } = pass.end ?? {};
    const version = versionAt(run, { frame: pass.id });
    return withoutUndefined({
      index: pass.index,
      status: statusOf(pass),
      input: pass.input && (await reader.value(pass.input)),
      output: ending?.status === 'succeeded' ? await reader.value(ending.output) : undefined,
      error: pass.failure && (await reader.frameError(pass, version, pass.failure)),
      steps: await loadEach(attempts.get(pass.id) ?? [], (each) => stepRecordOf(run, each, reader)),
    });
  });
  return { items, total: matches.length, limit, offset };
}
