import { Abort } from '../../engine/abort.ts';
import { deferred, type Deferred } from '../../engine/deferred.ts';
import type { Sandbox, SandboxCall, SandboxJob } from '../../engine/ports.ts';
import { formatDuration } from '../../flow/duration.ts';
import type { Json } from '../../flow/json.ts';
import {
  DATA_LIMIT_MB,
  DEFAULT_TIME_LIMIT,
  type SpawnThread,
  type Thread,
  type ThreadJob,
  type ThreadMessage,
} from './protocol.ts';

export const MAX_THREADS = 16;
export const THREADS_PER_RUN = 4;
/** A thread costs more to start than most jobs take, so a job waits this long for a busy one. */
const PATIENCE = 30;
const IDLE_LIFETIME = 30_000;
const LONGEST_TIMER = 2 ** 31 - 1;

interface Request extends SandboxCall {
  job: ThreadJob;
  timeLimit: number;
  result: Deferred<string>;
}

interface Worker {
  thread: Thread;
  state: 'starting' | 'idle' | Request;
  /** Ends the job at its time limit, or the thread when it has been idle for long. */
  timer?: ReturnType<typeof setTimeout>;
}

/**
 * Runs each job on a thread that can be killed. QuickJS's own interrupt is not enough: it never
 * fires inside a long built-in such as `Array(2 ** 32 - 1).indexOf(1)`.
 */
export class SandboxPool implements Sandbox {
  private readonly workers = new Set<Worker>();
  private readonly queue = new Set<Request>();
  private readonly closing = new Abort();
  private growth: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly spawn: SpawnThread) {}

  async run({ data, timeLimit = DEFAULT_TIME_LIMIT, ...code }: SandboxJob, call: SandboxCall) {
    call.signal.throwIfAborted();
    if (this.closing.aborted) throw this.closing.reason;
    const job = { ...code, json: withinLimit(JSON.stringify(data), 'given') };
    const request: Request = { ...call, job, timeLimit, result: deferred() };
    const abort = new Abort(Abort.of(call.signal), this.closing);
    abort.listen(() => this.end(request, abort.reason));
    this.queue.add(request);
    this.dispatch();
    try {
      return JSON.parse(withinLimit(await request.result.promise, 'asked to return')) as Json;
    } finally {
      abort.dispose();
    }
  }

  /** Ends every thread, and refuses every job: running, queued or yet to come. */
  close(): void {
    // Emptied first, so that no thread starts for a job that is about to be refused.
    this.queue.clear();
    this.closing.abort(new Error('The sandbox was closed.'));
    for (const worker of this.workers) this.retire(worker);
    clearTimeout(this.growth);
  }

  private nextRequest(): Request | undefined {
    const busy = [...this.workers].map(({ state }) => typeof state === 'object' && state.runId);
    for (const request of this.queue) {
      if (busy.filter((runId) => runId === request.runId).length < THREADS_PER_RUN) return request;
    }
    return undefined;
  }

  private dispatch(): void {
    for (let request = this.nextRequest(); request; request = this.nextRequest()) {
      const worker = [...this.workers].find(({ state }) => state === 'idle');
      if (!worker) {
        if (this.workers.size === 0) this.addWorker();
        else this.growth ??= setTimeout(() => this.grow(), PATIENCE);
        return;
      }
      this.assign(worker, request);
    }
  }

  private grow(): void {
    this.growth = undefined;
    const isStarting = [...this.workers].some(({ state }) => state === 'starting');
    if (!isStarting && this.workers.size < MAX_THREADS && this.nextRequest()) this.addWorker();
  }

  private addWorker(): void {
    const thread = this.spawn(
      (message) => this.workers.has(worker) && this.receive(worker, message),
    );
    const worker: Worker = { thread, state: 'starting' };
    this.workers.add(worker);
  }

  private assign(worker: Worker, request: Request): void {
    // Progress: the threads there are keep up.
    clearTimeout(this.growth);
    this.growth = undefined;
    this.queue.delete(request);
    clearTimeout(worker.timer);
    worker.state = request;
    worker.timer = setTimeout(
      () => this.end(request, tooSlow(request)),
      Math.min(request.timeLimit, LONGEST_TIMER),
    );
    worker.thread.send(request.job);
  }

  private receive(worker: Worker, message: ThreadMessage): void {
    const request = typeof worker.state === 'object' ? worker.state : undefined;
    if (message.type === 'log') {
      request?.log?.(message.line);
      return;
    }
    if (message.type === 'returned') request?.result.resolve(message.json);
    if (message.type === 'threw') {
      // A thread that cannot start fails one job, so that the pool does not spawn them for ever.
      const victim = worker.state === 'starting' ? this.nextRequest() : request;
      if (victim) this.queue.delete(victim);
      victim?.result.reject(new Error(message.message));
    }
    if (message.type !== 'ready' && message.fatal) {
      this.retire(worker);
    } else {
      clearTimeout(worker.timer);
      worker.state = 'idle';
      worker.timer = setTimeout(() => this.retire(worker), IDLE_LIFETIME);
      // In Node, an idle thread must not keep a program from exiting.
      (Object(worker.timer) as { unref?: () => void }).unref?.();
    }
    this.dispatch();
  }

  private end(request: Request, reason: unknown): void {
    this.queue.delete(request);
    for (const worker of this.workers) if (worker.state === request) this.retire(worker);
    request.result.reject(reason);
    this.dispatch();
  }

  private retire(worker: Worker): void {
    clearTimeout(worker.timer);
    this.workers.delete(worker);
    worker.thread.terminate();
  }
}

function tooSlow({ job, timeLimit }: Request): Error {
  const advice = job.kind === 'module' ? ' If it needs longer, give the step a timeout.' : '';
  const what = job.kind === 'module' ? 'The code' : 'An expression';
  return new Error(
    `${what} was stopped at its time limit of ${formatDuration(timeLimit)}.${advice}`,
  );
}

function withinLimit(json: string, verb: string): string {
  if (json.length <= DATA_LIMIT_MB * 2 ** 20) return json;
  throw new Error(
    `The sandbox was ${verb} more than ${DATA_LIMIT_MB} MB of data. Make it smaller with table steps first.`,
  );
}
