import type { BlobStore } from '../blobs/store.ts';
import type { Json } from '../flow/json.ts';
import type { JournalStore, Owners } from './journal-store.ts';
import type { SecretStore } from './secrets/store.ts';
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
  /** From 0 up to 1. */
  random: () => number;
  /** Set where other engines may share the journal. Left out, every other owner counts as dead. */
  sharing?: Sharing;
  machine?: Machine;
  /** Left out, there are none. */
  secrets?: SecretStore;
}

export interface Sharing {
  owners: Owners;
  /** How often to look for what other engines have done, in milliseconds. */
  pollInterval: number;
}

/** What steps may use of the computer. A browser grants none of it. */
export interface Machine {
  /** Reads a file that lies in or below a folder, and refuses any other. */
  readFile(folder: string, path: string): Promise<{ path: string; bytes: Uint8Array }>;
  /** Only for a step's own settings. Flows cannot read these. */
  environment: Readonly<Record<string, string | undefined>>;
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
  /** The zone of `Date`'s local methods. Left out, it is the device's. */
  timeZone?: string;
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
