import type { BlobStore } from '../blobs/store.ts';
import type { Json } from '../flow/json.ts';
import type { JournalStore } from './journal-store.ts';
import type { Catalogue } from './step-type.ts';

/** Everything the engine needs from the platform that it runs on. */
export interface Ports {
  catalogue: Catalogue;
  journal: JournalStore;
  blobs: BlobStore;
  sandbox: Sandbox;
  clock: Clock;
  fetch: typeof globalThis.fetch;
  newId: () => string;
}

export interface Clock {
  now(): number;
  /** Resolves at the given time, or as soon as the signal aborts. */
  sleepUntil(time: number, signal: AbortSignal): Promise<void>;
  /** Resolves after all work that is ready now has had its turn. */
  nextTurn(): Promise<void>;
}

export interface SandboxJob {
  /** A `module` has a default export that takes `data`. An `expression` sees the keys of `data`. */
  kind: 'module' | 'expression';
  source: string;
  data: Json;
  /** Milliseconds. The sandbox has a default. */
  timeLimit?: number;
}

export interface SandboxCall {
  /** One run's jobs cannot crowd out another's. */
  runId: string;
  signal: AbortSignal;
  log?: (line: string) => void;
}

/** Runs code that may come from a collaborator, under time and memory limits and with no I/O. */
export interface Sandbox {
  run(job: SandboxJob, call: SandboxCall): Promise<Json>;
}
