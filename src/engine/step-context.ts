import type { BlobStore } from '../blobs/store.ts';
import type { Json, JsonObject } from '../flow/json.ts';
import type { NumberMemory } from '../tables/long-numbers.ts';
import type { Progress } from '../tables/progress.ts';
import type { RunHeader, TaskId } from './journal.ts';
import type { Outcome } from './outcomes.ts';
import type { Ports, Sandbox } from './ports.ts';
import type { StepSecrets } from './secrets/guard.ts';

export interface Publication {
  name: string;
  /** A wait that has a key takes only events with that key. */
  key?: string;
  payload?: Json;
  /** The one run that it is meant for. Left out, every run may hear it. */
  run?: string;
}

export interface SubFlowOptions {
  variables?: JsonObject;
  /** Its passes are items, and know their index as the variable `loopIndex`. */
  loop?: boolean;
  /** How many passes there will be, if that is known. */
  total?: number;
  /** The first pass that fails stops the others, and fails the step. */
  fatal?: boolean;
}

export interface SubFlow {
  /**
   * Runs one pass, or gives the outcome that the journal has for this index. After a crash the
   * handler is called again from its start, and so must ask for the same passes.
   */
  run(index: number, input: Json): Promise<Exclude<Outcome, { status: 'cancelled' }>>;
}

export interface ChildOptions {
  input?: Json;
  variables?: JsonObject;
  /** The step will wait for it, and so it is cancelled if the step is given up. */
  awaited?: boolean;
  idempotencyKey?: string;
  delay?: number;
  priority?: number;
  metadata?: JsonObject;
}

export interface StepContext {
  runId: string;
  header: RunHeader;
  task: TaskId;
  /** Counted from 1. */
  attempt: number;
  /** Aborts on cancel and on timeout. The next attempt waits until the handler has ended. */
  signal: AbortSignal;
  /** The step's `timeout` in milliseconds, for handlers that otherwise have a limit of their own. */
  timeout: number | undefined;
  /** Whether the step has a policy for retries, even one that grants none. */
  hasRetry: boolean;
  /** Unique to this step of this run, or of this item. The same for every attempt. */
  key: string;
  /** `key`, when the step says `idempotent: true`. */
  idempotencyKey: string | undefined;
  /** The flow that the step is part of: in a loop, this item's. */
  flow: { input: Json; variables: JsonObject; results: () => Promise<JsonObject> };
  /** Its writes wait for a store that refuses them, so a full disk fails no step. */
  blobs: BlobStore;
  sandbox: Sandbox;
  longNumbers: NumberMemory;
  /** The flow's `timezone`, or that of the flow that calls it. Steps take none to mean UTC. */
  timeZone: string | undefined;
  /** It redacts from a response the secrets that are bound to its origin. */
  fetch: typeof globalThis.fetch;
  secrets: StepSecrets;
  machine: Ports['machine'];
  now: () => number;
  /** Rejects when `signal` aborts. It is not on record: for a pause that survives a crash, return a `Wait`. */
  sleep: (duration: number) => Promise<void>;
  /** Resolves after all other work that is ready has had its turn. For long computations. */
  nextTurn: () => Promise<void>;
  /** Waits for a turn among all of this engine's calls with that key. The next is `interval` later. */
  pace: (key: string, interval: number) => Promise<void>;
  /** Gives nobody a turn with that key for so many milliseconds. */
  holdBack: (key: string, duration: number) => void;
  /** Says how far the attempt is. It may be called often. */
  progress: (progress: Progress) => void;
  /** Does a part of the work once. Later attempts, also after a crash, get its JSON from the journal. */
  checkpoint: <T>(name: string, work: () => Promise<T>) => Promise<T>;
  /** Adds a line to the step's log, which is kept with its result. */
  log: (line: string) => void;
  /** Puts something on record in the journal at once. */
  note: (name: string, payload?: unknown) => void;
  /** Publishes the step's one event. A later attempt does not publish it again. */
  publish: (event: Publication) => Promise<void>;
  /** Prepares the step's one sub-flow, given as a flow, its name or its blob's id. */
  open: (flow: Json, options?: SubFlowOptions) => Promise<SubFlow>;
  /** Starts the step's one child run and gives its id. A retry goes on from where the last failed. */
  startChild: (flow: Json, options?: ChildOptions) => Promise<string>;
}
