import type { BlobId } from '../blobs/hash.ts';
import type { Json, JsonObject } from '../flow/json.ts';
import type { LongNumberRecord } from '../tables/long-numbers.ts';
import type { Effects } from './step-type.ts';
import type { Stored } from './stored.ts';

/** Each format only adds to the last. Runs of format 1 have no `run.admitted`, and count as admitted. */
export const JOURNAL_FORMAT = 3;

export interface Failure {
  /**
   * The engine gives Stepflow's `COMPONENT_FAILED`, `INVALID_INPUT`, `EXPRESSION_FAILURE` and
   * `TIMEOUT`, and its own `RUN_TIMEOUT`. A handler may give any other.
   */
  code: string;
  message: string;
  /** Left out when no step is to blame. */
  step?: string;
  details?: JsonObject;
  stack?: string;
}

/** A step has up to three tasks. Each is attempted, retried and recovered in the same way. */
export type Role = 'main' | 'fallback' | 'compensate';

export interface StepId {
  /** The pass through a sub-flow that the step is part of. Left out in the run's own flow. */
  frame?: number;
  step: string;
}

export interface TaskId extends StepId {
  role: Role;
}

/** Names the attempt too: a choice that arrives twice must not settle a later question unseen. */
export interface AttemptId extends TaskId {
  attempts: number;
}

export interface VariantChoice {
  name: string;
  /** Whole sentences: why this one, and why none that ranks above it. */
  reason: string;
}

export interface RunHeader {
  format: number;
  /** The flow, frozen, with the flows that it calls. */
  version: BlobId;
  name: string;
  /** What runs are listed by: the same for every version of one flow. */
  flow: string;
  /** `{ input, variables }` */
  given: Stored;
  /** Makes idempotency keys unique even where run ids, which users may choose, are not. */
  nonce: string;
  metadata?: JsonObject;
  priority?: number;
  notBefore?: number;
  /** Milliseconds from admission. */
  timeout?: number;
  stepConcurrency?: number;
  parent?: { run: string; step?: string; depth?: number };
  variant?: VariantChoice;
  /** The earlier run whose results this one keeps, and the step from which it does all anew. */
  from?: { run?: string; step?: string; failedItems?: boolean };
  /** Where the flow's file is, for steps that read what lies beside it. */
  folder?: string;
  /** What child runs are listed by, for each called flow that is not listed by its name. */
  flowKeys?: Record<string, string>;
}

export type Ending =
  | { status: 'succeeded'; output: Stored }
  | { status: 'failed'; error: Failure }
  | { status: 'cancelled' };

/** What a task waits for, besides a time. */
export type Awaited =
  /** `lookBack` reaches that many milliseconds before the run's start. */
  | { kind: 'event'; name: string; key?: string; lookBack?: number }
  /** `schema` is a JSON Schema of the values that are asked for. */
  | { kind: 'approval' | 'form'; message: string; schema?: JsonObject }
  | { kind: 'run'; id: string }
  /** `ticket` is what the handler returned. It is absent if a crash cut the handler off. */
  | { kind: 'status'; ticket?: Stored };

export interface Answer {
  /** False rejects an approval, or declines a form. */
  approved: boolean;
  values?: JsonObject;
  comment?: string;
  by?: string;
}

/** What ended a wait. */
export type News =
  | { kind: 'event'; seq: number; key?: string; payload: Stored }
  | { kind: 'answer'; answer: Answer }
  | { kind: 'run'; id: string; ending: Ending };

/** The sub-flow that a task runs, once or for each item. */
export interface Body {
  version: BlobId;
  /** How many calls above the task's own flow it is written. Its names are looked up from there. */
  up?: number;
  /** Set over those of the flow around it. */
  variables?: Stored;
  /** Its passes are numbered, and know their number as the variable `loopIndex`. */
  loop?: boolean;
  /** The step made this flow for its own work, so people look for its result and not its passes. */
  fanOut?: boolean;
  /** How many passes there will be, if that is known. */
  total?: number;
}

export interface FrameEnd {
  ending: Ending;
  /** Its output is null because it rests on a skipped step. */
  skipped?: boolean;
  /** It has finished steps that a later failure must compensate. */
  undoable?: boolean;
  /** An earlier run or attempt did the work. */
  reused?: boolean;
}

export type RunEvent =
  | { type: 'run.started'; header: RunHeader }
  /** It found no free place. */
  | { type: 'run.queued' }
  | { type: 'run.admitted' }
  | { type: 'run.paused' }
  | { type: 'run.unpaused' }
  | { type: 'run.failing'; error: Failure }
  | { type: 'run.cancelling' }
  /** Commands from other processes have been carried out up to this message. */
  | { type: 'run.obeyed'; seq: number }
  /** Which texts in its values were numbers in the JSON that they came from. */
  | { type: 'run.numbers'; numbers: LongNumberRecord }
  /** Something that a handler wants on record. It changes nothing. */
  | ({ type: 'run.noted'; name: string; payload?: Json } & Partial<StepId>)
  | { type: 'run.ended'; ending: Ending }
  | {
      type: 'frame.opened';
      frame: number;
      parent: TaskId;
      index: number;
      input: Stored;
      variant?: VariantChoice;
    }
  | { type: 'frame.failing'; frame: number; error: Failure }
  | ({ type: 'frame.ended'; frame: number } & FrameEnd)
  /** With `passes`, its dependants run all the same, and see null. */
  | ({ type: 'step.skipped'; reason: string; passes?: boolean } & StepId)
  | ({ type: 'step.recovered'; output: Stored } & StepId)
  /** Its result comes from an earlier run or attempt, or was given at the start. */
  | ({ type: 'step.reused'; output: Stored; stops?: string } & StepId)
  // The intent. Only a task's first one has the input: every later attempt gets the same.
  // `key` is the idempotency key of an earlier run's attempt, which this one repeats.
  | ({ type: 'task.started'; effects: Effects; input?: Stored; key?: string } & TaskId)
  | ({ type: 'task.calling'; body: Body } & TaskId)
  // The result of a part of its work, which no later attempt does again.
  | ({ type: 'task.checkpoint'; name: string; value: Stored } & TaskId)
  // Comes before the child exists, so that no crash leaves one that its parent does not know.
  | ({ type: 'task.spawning'; child: string } & TaskId)
  // At `until` the wait is over. At `deadline` the step has timed out.
  | ({
      type: 'task.waiting';
      until?: number;
      deadline?: number;
      awaits?: Awaited;
      logs?: string[];
    } & TaskId)
  | ({ type: 'task.notified'; news: News } & TaskId)
  | ({ type: 'task.doubted'; logs?: string[] } & TaskId)
  | ({ type: 'task.released' } & TaskId)
  // `stops` says why its dependants are skipped.
  | ({ type: 'task.succeeded'; output: Stored; stops?: string; logs?: string[] } & TaskId)
  | ({ type: 'task.failed'; error: Failure; retryAt?: number; logs?: string[] } & TaskId);

export type Entry = RunEvent & { at: number };

export type RunStatus = 'queued' | 'running' | 'waiting' | 'paused' | Ending['status'];
