import type { BlobId } from '../blobs/hash.ts';
import type { JsonObject } from '../flow/json.ts';
import type { Effects } from './step-type.ts';
import type { Stored } from './stored.ts';

export const JOURNAL_FORMAT = 1;

/** Stepflow's codes, so that its test cases can name them. */
export type ErrorCode = 'COMPONENT_FAILED' | 'INVALID_INPUT' | 'EXPRESSION_FAILURE' | 'TIMEOUT';

export interface Failure {
  code: ErrorCode;
  message: string;
  /** Left out when the flow's output failed. */
  step?: string;
}

/** A step has up to three tasks. Each is attempted, retried and recovered in the same way. */
export type Role = 'main' | 'fallback' | 'compensate';

export interface TaskId {
  step: string;
  role: Role;
}

export interface RunHeader {
  format: number;
  /** The flow, frozen. */
  version: BlobId;
  name: string;
  /** What runs are listed by: the same for every version of one flow. */
  flow: string;
  /** `{ input, variables }` */
  given: Stored;
  /** Makes idempotency keys unique even where run ids, which users may choose, are not. */
  nonce: string;
  metadata?: JsonObject;
}

export type Ending =
  | { status: 'succeeded'; output: Stored }
  | { status: 'failed'; error: Failure }
  | { status: 'cancelled' };

export type RunEvent =
  | { type: 'run.started'; header: RunHeader }
  | { type: 'run.failing'; error: Failure }
  | { type: 'run.cancelling' }
  | { type: 'run.ended'; ending: Ending }
  | { type: 'step.skipped'; step: string; reason: string }
  | { type: 'step.recovered'; step: string; output: Stored }
  // The intent. Only a task's first one has the input: every later attempt gets the same.
  | ({ type: 'task.started'; effects: Effects; input?: Stored } & TaskId)
  | ({ type: 'task.waiting'; until: number } & TaskId)
  | ({ type: 'task.doubted' } & TaskId)
  | ({ type: 'task.released' } & TaskId)
  | ({ type: 'task.succeeded'; output: Stored; logs?: string[] } & TaskId)
  | ({ type: 'task.failed'; error: Failure; retryAt?: number; logs?: string[] } & TaskId);

export type Entry = RunEvent & { at: number };

export type RunStatus = 'running' | 'waiting' | Ending['status'];

/** Kept beside the journal, so that runs can be listed without reading it. */
export interface RunSummary {
  id: string;
  flow: string;
  name: string;
  status: RunStatus;
  startedAt: number;
  endedAt?: number;
}

export interface Append {
  runId: string;
  /** 1 for the owner that creates the run; otherwise what `claim` gave. */
  epoch: number;
  /** How many entries come before these. At 0 the append creates the run. */
  from: number;
  entries: Entry[];
  /** Present when it changed. */
  summary?: RunSummary;
}

/** Where journals are kept. The suite in `testing/journal-suite.ts` defines it. */
export interface JournalStore {
  /**
   * Writes all the appends in one transaction, with strict durability. Leaves out those with an
   * outdated epoch and those that would create a run that exists, and returns their run ids.
   * If it rejects, it has written nothing, so it may be called again.
   */
  commit(appends: Append[]): Promise<string[]>;
  /** Takes a run over by raising its epoch. Undefined if there is no such run. */
  claim(runId: string): Promise<number | undefined>;
  read(runId: string): Promise<Entry[]>;
  /** A flow's latest runs, newest first. */
  list(flow: string, limit: number): Promise<RunSummary[]>;
  /** Every run that has not ended, oldest first. */
  unfinished(): Promise<RunSummary[]>;
}

/** The rule by which every store fences writers. `epoch` is undefined for a run it does not hold. */
export function accepts(append: Append, epoch: number | undefined): boolean {
  return append.from === 0 ? epoch === undefined : append.epoch === epoch;
}
