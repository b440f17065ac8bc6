import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { MAX_THREADS, SandboxPool, THREADS_PER_RUN } from './pool.ts';
import { DATA_LIMIT_MB } from './protocol.ts';

let threads;
let pool;
/** What a new thread says first. */
let greeting;

beforeEach(() => {
  vi.useFakeTimers();
  threads = [];
  greeting = { type: 'ready' };
  pool = new SandboxPool((say) => {
    const thread = {
      say,
      jobs: [],
      ended: false,
      send: (job) => thread.jobs.push(job.source),
      terminate: () => (thread.ended = true),
      answer: (json, fatal = false) => say({ type: 'returned', json, fatal }),
    };
    threads.push(thread);
    setTimeout(() => say(greeting), 1);
    return thread;
  });
});
afterEach(() => void vi.useRealTimers());

const pass = (ms) => vi.advanceTimersByTimeAsync(ms);
const jobs = () => threads.map((thread) => thread.jobs);

/** Resolves to the result, or to the message of the error. */
function run(source, { runId = 'run', signal = new AbortController().signal, ...job } = {}) {
  return pool
    .run({ kind: 'module', source, data: null, ...job }, { runId, signal })
    .catch(({ message }) => message);
}

it('puts quick jobs through one thread, in their order', async () => {
  const results = Promise.all([run('a'), run('b')]);
  await pass(1);
  threads[0].answer('1');
  threads[0].answer('2');
  expect(await results).toEqual([1, 2]);
  await pass(1000);
  expect(jobs()).toEqual([['a', 'b']]);
});

it("adds threads for slow jobs, and lets no run crowd out another's", async () => {
  for (let n = 0; n < 20; n++) void run('greedy');
  await pass(1000);
  expect(threads).toHaveLength(THREADS_PER_RUN);
  void run('modest', { runId: 'other' });
  await pass(100);
  expect(jobs().at(-1)).toEqual(['modest']);
});

it('has a greatest number of threads', async () => {
  for (let n = 0; n < 40; n++) void run('slow', { runId: `run ${n}` });
  await pass(5000);
  expect(threads).toHaveLength(MAX_THREADS);
});

it('kills a job at its time limit, counted from its start, and ignores a late answer', async () => {
  const result = run('endless');
  await pass(10_000);
  expect(threads[0].ended).toBe(false);
  await pass(1);
  threads[0].answer('1');
  expect(await result).toBe(
    'The code was stopped at its time limit of 10 s. If it needs longer, give the step a timeout.',
  );
  expect([threads[0].ended, vi.getTimerCount()]).toEqual([true, 0]);
});

it('kills a job on abort, and never starts one that was aborted in the queue', async () => {
  const controller = new AbortController();
  const options = { signal: controller.signal, timeLimit: Infinity };
  const first = run('running', options);
  await pass(3_600_000);
  const second = run('queued', options);
  controller.abort(new Error('Cancelled.'));
  expect([await first, await second]).toEqual(['Cancelled.', 'Cancelled.']);
  await pass(100);
  expect([threads[0].ended, jobs().flat()]).toEqual([true, ['running']]);
});

it('replaces a thread after a fatal outcome, but not after a plain error', async () => {
  const results = Promise.all([run('a'), run('b'), run('c')]);
  await pass(1);
  threads[0].say({ type: 'threw', message: 'plain', fatal: false });
  threads[0].answer('"heavy"', true);
  await pass(1);
  threads[1].say({ type: 'threw', message: 'crashed', fatal: true });
  expect(await results).toEqual(['plain', 'heavy', 'crashed']);
  expect([jobs(), threads.every(({ ended }) => ended)]).toEqual([[['a', 'b'], ['c']], true]);
});

it('fails jobs, and does not spawn for ever, if no thread can start', async () => {
  greeting = { type: 'threw', message: 'No WebAssembly.', fatal: true };
  const results = Promise.all([run('a'), run('b')]);
  await pass(60_000);
  expect([await results, threads.length]).toEqual([['No WebAssembly.', 'No WebAssembly.'], 2]);
});

it('ends a thread that has been idle for long', async () => {
  void run('a');
  await pass(1);
  threads[0].answer('1');
  await pass(30_000);
  expect(threads[0].ended).toBe(true);
});

it('refuses data and results that are too large', async () => {
  const data = 'x'.repeat(DATA_LIMIT_MB * 2 ** 20);
  expect(await run('a', { data })).toContain('was given more than 32 MB');
  const result = run('b');
  await pass(1);
  threads[0].answer(`"${data}"`);
  expect(await result).toContain('was asked to return more than 32 MB');
});

it('leaves no job waiting and nothing running once it is closed', async () => {
  const results = [run('running'), run('queued')];
  await pass(1);
  pool.close();
  results.push(run('late'));
  expect(await Promise.all(results)).toEqual(Array(3).fill('The sandbox was closed.'));
  expect([threads.map(({ ended }) => ended), vi.getTimerCount()]).toEqual([[true], 0]);
});
