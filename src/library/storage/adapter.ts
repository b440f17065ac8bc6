import type { BlobStore } from '../../blobs/store.ts';
import { taskKey } from '../../engine/frame-state.ts';
import type { RunSummary } from '../../engine/journal-store.ts';
import type { Entry } from '../../engine/journal.ts';
import { readRun } from '../../engine/reading.ts';
import { blobsOf } from '../../engine/references.ts';
import { RunState } from '../../engine/run-state.ts';
import { WorkflowEngineError } from '../errors.ts';
import { draftsIn } from '../events/history.ts';
import { carryOutAndCollect, freeSpace } from './free-space.ts';
import { checkChoice, checkPage, invalidOption, loadEach } from './paging.ts';
import { RunReader } from './reader.ts';
import { carryOut, olderThan } from './retention.ts';
import { queryOf, runRecordOf } from './run-records.ts';
import { parseStepId } from './step-ids.ts';
import { attemptsIn, isTopLevel, stepRecordOf, type Attempt } from './step-records.ts';
import type * as Types from './types.ts';

type Refused = (...given: unknown[]) => Promise<never>;

function refused(method: string, advice: string): Refused {
  const message = `${method} is not supported: a run is a journal that only its engine adds to. ${advice}`;
  return () =>
    Promise.reject(new WorkflowEngineError('UNSUPPORTED_OPERATION', message, { method }));
}

/** Answers every query from the journals in the stores that it is given. */
export class JournalStorageAdapter implements Types.StorageAdapter {
  /** @deprecated Always rejects. Use `engine.startRun`. */
  readonly createRun = refused('createRun', 'Use engine.startRun.');
  /** @deprecated Always rejects. Use `engine.cancelRun`, `pauseRun`, `resumeRun` or `retryRun`. */
  readonly updateRun = refused(
    'updateRun',
    'Use engine.cancelRun, pauseRun, resumeRun or retryRun.',
  );
  /** @deprecated Always rejects. Make the work a step of the workflow. */
  readonly createStep = refused('createStep', 'Make the work a step, or use engine.addStep.');
  /** @deprecated Always rejects. Return the result from the step's handler. */
  readonly updateStep = refused(
    'updateStep',
    'Return the result from the handler, or use engine.decideStep.',
  );
  /** @deprecated Always rejects. Use `ctx.emit`. */
  readonly saveEvent = refused(
    'saveEvent',
    'Every event is kept already. Use ctx.emit for your own.',
  );
  /** Flows, files and large results. Its `collect` spares what runs and events refer to. */
  readonly blobs: BlobStore;
  private readonly reader: RunReader;

  constructor(readonly stores: Types.Stores) {
    this.blobs = blobsOf(stores.journal, stores.chunks);
    this.reader = new RunReader(this.blobs);
  }

  async getRun(runId: string): Promise<Types.WorkflowRunRecord | null> {
    const run = await readRun(this.stores.journal, runId, true);
    return run ? runRecordOf(run, this.reader) : null;
  }

  async listRuns(
    options: Types.ListRunsOptions = {},
  ): Promise<Types.PaginatedResult<Types.WorkflowRunRecord>> {
    const query = queryOf(options);
    const { items, total } = await this.stores.journal.query(query);
    return { items: await this.recordsOf(items), total, limit: query.limit, offset: query.offset };
  }

  async getInterruptedRuns(): Promise<Types.WorkflowRunRecord[]> {
    return this.recordsOf(await this.stores.journal.unfinished());
  }

  async getStep(stepId: string): Promise<Types.WorkflowRunStepRecord | null> {
    const id = parseStepId(stepId);
    if (!id) return null;
    const isIt = ({ task, number }: Attempt) =>
      number === id.attempt.attempts && taskKey(task) === taskKey(id.attempt);
    return (await this.steps(id.runId, (all) => all.filter(isIt)))[0] ?? null;
  }

  getStepsForRun(runId: string): Promise<Types.WorkflowRunStepRecord[]> {
    return this.steps(runId, (all) => all.filter(isTopLevel));
  }

  async getLastCompletedStep(runId: string): Promise<Types.WorkflowRunStepRecord | null> {
    const isDone = (each: Attempt) =>
      isTopLevel(each) && each.status === 'succeeded' && each.task.role !== 'compensate';
    const byEnd = (a: Attempt, b: Attempt) => (a.endedAt ?? 0) - (b.endedAt ?? 0);
    return (await this.steps(runId, (all) => all.filter(isDone).sort(byEnd).slice(-1)))[0] ?? null;
  }

  async getEventsForRun(
    runId: string,
    options: Types.ListEventsOptions = {},
  ): Promise<Types.WorkflowEventRecord[]> {
    const { limit, offset } = checkPage(options, 1000);
    checkChoice('level', options.level ?? 'info', ['info', 'warn', 'error']);
    const matches = [...draftsIn(runId, await this.stores.journal.read(runId)).entries()].filter(
      ([, { level, stepKey }]) =>
        level === (options.level ?? level) && stepKey === (options.stepKey ?? stepKey),
    );
    return loadEach(matches.slice(offset, offset + limit), async ([at, { level, load }]) => {
      const { kind, ...event } = await load(this.reader);
      return { id: `${runId}:${at + 1}`, ...event, level };
    });
  }

  async deleteOldRuns(date: Date, { collect = false } = {}): Promise<number> {
    const time = date instanceof Date ? date.getTime() : NaN;
    if (Number.isNaN(time)) throw invalidOption('deleteOldRuns needs a valid Date.');
    const kept = { journal: this.stores.journal, blobs: this.blobs };
    const deletion = await olderThan(kept, time);
    await (collect ? carryOutAndCollect(kept, deletion) : carryOut(kept.journal, deletion));
    return deletion.runs.length;
  }

  /** Deletes the ended runs that are past a limit, and then the blobs that nothing refers to. */
  freeSpace(options: Types.FreeSpaceOptions = {}): Promise<Types.FreedSpace> {
    return freeSpace({ journal: this.stores.journal, blobs: this.blobs }, options, Date.now());
  }

  /** Fails now if the storage cannot be used. Calling it is never required. */
  async initialize(): Promise<void> {
    await this.stores.journal.lastMessage();
  }

  close(): void | Promise<void> {
    // These stores hold nothing open.
  }

  private async recordsOf(runs: RunSummary[]): Promise<Types.WorkflowRunRecord[]> {
    // One may have been deleted since it was listed.
    return (await loadEach(runs, ({ id }) => this.getRun(id))).filter((run) => run !== null);
  }

  private async steps(runId: string, choose: (all: Attempt[]) => Attempt[]) {
    const entries = await this.stores.journal.read(runId);
    if (entries.length === 0) return [];
    const run = new RunState(runId, entries);
    return loadEach(choose(attemptsIn(entries)), (each) => stepRecordOf(run, each, this.reader));
  }
}

/** Counts what the queries would give. It reads every journal. */
export function statsOf(journals: Iterable<Entry[]>): Types.StorageStats {
  const stats = { runs: 0, steps: 0, events: 0 };
  for (const entries of journals) {
    stats.runs++;
    stats.steps += attemptsIn(entries).filter(isTopLevel).length;
    stats.events += draftsIn('', entries).length;
  }
  return stats;
}

/** For an adapter that is constructed where it cannot work. */
export function unavailable(message: string): never {
  throw new WorkflowEngineError('INVALID_STORAGE', message);
}
