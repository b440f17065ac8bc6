import type { ChunkStore } from '../../blobs/chunks.ts';
import type { JournalStore, Owners } from '../../engine/journal-store.ts';
import type { RunStatus, StepStatus, WorkflowError } from '../types.ts';

export interface WorkflowRunRecord<TOutput = Record<string, unknown>> {
  id: string;
  kind: string;
  status: RunStatus;
  /** `status`, except that it tells a run that waits or is paused from one that is at work. */
  state: RunStatus | 'waiting' | 'paused';
  parentRunId?: string;
  input: Record<string, unknown>;
  /** The results of its finished steps, by key. */
  context: Record<string, unknown>;
  /** Once it has succeeded: a flow's output, or a workflow's results. */
  output?: TOutput;
  error?: WorkflowError;
  metadata?: Record<string, unknown>;
  priority?: number;
  timeoutMs?: number;
  /** The variant of the flow that was chosen, and why. */
  variant?: { name: string; reason: string };
  /** The run whose results it keeps, and the step from which it does all anew. */
  from?: { run?: string; step?: string };
  createdAt: Date;
  /** When it left the queue. */
  startedAt?: Date;
  finishedAt?: Date;
}

/** One attempt of a step. A step that did not run has one record, whose `attempt` is 0. */
export interface WorkflowRunStepRecord {
  id: string;
  runId: string;
  stepKey: string;
  stepName: string;
  status: StepStatus;
  /** Set while it is `running`, but its handler is not. */
  state?: 'waiting' | 'in-doubt';
  /** Left out for the step's own work. */
  role?: 'fallback' | 'compensate';
  attempt: number;
  result?: unknown;
  error?: WorkflowError;
  logs?: string[];
  startedAt?: Date;
  finishedAt?: Date;
}

export type EventLevel = 'info' | 'warn' | 'error';

export interface WorkflowEventRecord {
  id: string;
  runId: string;
  stepKey?: string;
  eventType: string;
  level: EventLevel;
  payload?: unknown;
  timestamp: Date;
}

export interface ListRunsOptions {
  kind?: string;
  status?: RunStatus | RunStatus[];
  parentRunId?: string;
  /** 50 if left out. */
  limit?: number;
  offset?: number;
  /** `createdAt` if left out. A run that lacks the time counts as the earliest. */
  orderBy?: 'createdAt' | 'startedAt' | 'finishedAt';
  /** `desc` if left out. */
  orderDirection?: 'asc' | 'desc';
}

export interface ListEventsOptions {
  stepKey?: string;
  level?: EventLevel;
  /** 1000 if left out. */
  limit?: number;
  offset?: number;
}

export interface PaginatedResult<T> {
  items: T[];
  /** How many match, on all pages together. */
  total: number;
  limit?: number;
  offset?: number;
}

export interface StorageStats {
  runs: number;
  steps: number;
  events: number;
}

/** Which ended runs to keep. With neither limit, all. One that is past either limit goes. */
export interface Retention {
  /** Milliseconds since a run ended. */
  maxAge?: number;
  /** Of each workflow or flow, how many of those that ended last. */
  maxRuns?: number;
}

export interface FreeSpaceOptions extends Retention {
  /** Only says what it would do. */
  dryRun?: boolean;
}

export interface FreedSpace {
  deletedRuns: number;
  /** Of blobs. Journals are not counted. */
  freedBytes: number;
  /** Of the blobs that are still stored. */
  keptBytes: number;
}

/** All that an engine writes to. */
export interface Stores {
  journal: JournalStore;
  /** Flows, files and large results. */
  chunks: ChunkStore;
  /** Tells which of the engines that share the journal are alive. */
  owners: Owners;
}

/** Where runs are kept. To write one, extend `JournalStorageAdapter`. */
export interface StorageAdapter {
  readonly stores: Stores;
  getRun(runId: string): Promise<WorkflowRunRecord | null>;
  listRuns(options?: ListRunsOptions): Promise<PaginatedResult<WorkflowRunRecord>>;
  /** Every run that has not ended, oldest first. */
  getInterruptedRuns(): Promise<WorkflowRunRecord[]>;
  getStep(stepId: string): Promise<WorkflowRunStepRecord | null>;
  /** In the order in which they began. Those inside loops come from `engine.getLoopItems`. */
  getStepsForRun(runId: string): Promise<WorkflowRunStepRecord[]>;
  /** The step that succeeded last. */
  getLastCompletedStep(runId: string): Promise<WorkflowRunStepRecord | null>;
  /** Oldest first. */
  getEventsForRun(runId: string, options?: ListEventsOptions): Promise<WorkflowEventRecord[]>;
  /**
   * Deletes ended runs that were created before this time, and says how many. With `collect` it
   * then frees the blobs that nothing refers to.
   */
  deleteOldRuns(olderThan: Date, options?: { collect?: boolean }): Promise<number>;
  initialize?(): Promise<void>;
  close?(): void | Promise<void>;
}

/** What Millrace uses of a `Database` from better-sqlite3 or libsql. */
export interface SQLiteDatabase {
  readonly open: boolean;
  readonly inTransaction: boolean;
  exec(sql: string): unknown;
  prepare(sql: string): unknown;
  close(): unknown;
}

/** A `db` stays open when the adapter closes. A `path` is opened with libsql. */
export type SQLiteStorageConfig = ({ db: SQLiteDatabase } | { path: string }) & {
  /** `workflow` if left out. */
  tablePrefix?: string;
  /** If false, tables are neither created nor migrated, and calls fail until they are there. */
  autoCreateTables?: boolean;
};

export interface IndexedDBStorageConfig {
  /** Of a database that is all Millrace's. `millrace-library` if left out. */
  name?: string;
}
