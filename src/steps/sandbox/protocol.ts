import type { SandboxJob } from '../../engine/ports.ts';

export const DEFAULT_TIME_LIMIT = 10_000;
export const MEMORY_LIMIT_MB = 256;
/** Of a job's data and of its result, each as JSON. */
export const DATA_LIMIT_MB = 32;

/** Data crosses as JSON text, which is what QuickJS needs anyway. */
export type ThreadJob = Pick<SandboxJob, 'kind' | 'source' | 'timeZone'> & { json: string };

/** After a `fatal` outcome the thread must not be used again. */
export type Outcome = ({ type: 'returned'; json: string } | { type: 'threw'; message: string }) & {
  fatal: boolean;
};

export type ThreadMessage = { type: 'ready' } | { type: 'log'; line: string } | Outcome;

/** A web worker or a worker thread that runs `serveJobs`. */
export interface Thread {
  send(job: ThreadJob): void;
  terminate(): void;
}

/** A thread that dies by itself must report that as a fatal `threw`. */
export type SpawnThread = (receive: (message: ThreadMessage) => void) => Thread;
