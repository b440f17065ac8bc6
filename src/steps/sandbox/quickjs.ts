import {
  newQuickJSWASMModuleFromVariant,
  newVariant,
  Scope,
  type QuickJSContext,
  type QuickJSHandle,
  type QuickJSSyncVariant,
} from 'quickjs-emscripten-core';
import { MAX_LOG_LINE, MAX_LOG_LINES } from '../../engine/log.ts';
import { messageOf } from '../../flow/errors.ts';
import { isObject } from '../../flow/json.ts';
import { HARNESS, SOURCE_NAME, wrap } from './harness.ts';
import { MEMORY_LIMIT_MB, type Outcome, type ThreadJob, type ThreadMessage } from './protocol.ts';
import { setTimeZone } from './zoned-date.ts';

const PAGES_PER_MB = 16;
/** Enough for most jobs. Pages that none of them touches cost nothing. */
const INITIAL_MB = 64;
/** Small enough that QuickJS notices deep recursion before the host's own stack overflows. */
const STACK_BYTES = 256 * 1024;
const OUT_OF_MEMORY = `It used more than the ${MEMORY_LIMIT_MB} MB of memory that code may have.`;

const threw = (message: string, fatal = false): Outcome => ({ type: 'threw', message, fatal });

/**
 * Loads QuickJS, says `ready`, and returns the function that runs one job. Each job gets a runtime
 * of its own, so none sees what another left behind. Time is the pool's to limit.
 */
export async function serveJobs(
  variant: QuickJSSyncVariant,
  post: (message: ThreadMessage) => void,
) {
  // QuickJS cannot count its allocations in WebAssembly, so the memory itself is the limit.
  const memory = new WebAssembly.Memory({
    initial: INITIAL_MB * PAGES_PER_MB,
    maximum: MEMORY_LIMIT_MB * PAGES_PER_MB,
  });
  const quickjs = await newQuickJSWASMModuleFromVariant(
    newVariant(variant, { wasmMemory: memory }),
  );
  const megabytes = () => memory.buffer.byteLength / 2 ** 20;
  const isFull = () => megabytes() > MEMORY_LIMIT_MB * 0.9;

  function run(job: ThreadJob): Outcome {
    let source: string;
    try {
      source = wrap(job);
    } catch (error) {
      return threw(String(error));
    }
    try {
      const scope = new Scope();
      const vm = scope.manage(quickjs.newContext());
      vm.runtime.setMaxStackSize(STACK_BYTES);
      const outcome = evaluate(vm, scope, { ...job, source }, post);
      if (outcome.type === 'threw' && isFull()) return threw(OUT_OF_MEMORY, true);
      // Memory that has grown is given back only with the thread. Nor can the runtime be freed
      // then: the bindings leak a context when memory grows during a promise job, and abort.
      if (outcome.fatal || megabytes() > INITIAL_MB) return { ...outcome, fatal: true };
      scope.dispose();
      return outcome;
    } catch (error) {
      if (error instanceof RangeError) return threw('It nested calls or values too deeply.', true);
      return threw(isFull() ? OUT_OF_MEMORY : `The sandbox crashed: ${messageOf(error)}`, true);
    }
  }

  post({ type: 'ready' });
  return (job: ThreadJob) => post(run(job));
}

function evaluate(
  vm: QuickJSContext,
  scope: Scope,
  job: ThreadJob,
  post: (message: ThreadMessage) => void,
): Outcome {
  const failure = (error: QuickJSHandle) => describe(vm.dump(scope.manage(error)), job);
  const main = vm.evalCode(job.source, SOURCE_NAME, { type: 'global' });
  if (main.error) return failure(main.error);
  if (job.timeZone !== undefined) setTimeZone(vm, scope, job.timeZone);

  let lines = 0;
  const log = vm.newFunction('log', (line) => {
    if (lines++ > MAX_LOG_LINES) return;
    post({ type: 'log', line: vm.getString(line).slice(0, MAX_LOG_LINE + 1) });
  });
  const random = vm.newFunction('random', () => vm.newNumber(Math.random()));
  const parameters = [main.value, vm.newString(job.json), log, random].map((each) =>
    scope.manage(each),
  );
  const harness = scope.manage(
    vm.unwrapResult(vm.evalCode(HARNESS, 'harness', { type: 'global' })),
  );
  const promise = scope.manage(vm.unwrapResult(vm.callFunction(harness, vm.undefined, parameters)));

  const jobs = vm.runtime.executePendingJobs();
  if (jobs.error) return failure(jobs.error);
  const state = vm.getPromiseState(promise);
  if (state.type === 'pending') return threw('It awaits a promise that nothing will ever settle.');
  if (state.type === 'rejected') return failure(state.error);
  return { type: 'returned', json: vm.getString(scope.manage(state.value)), fatal: false };
}

function describe(error: unknown, { kind }: ThreadJob): Outcome {
  const { name, message, stack }: Record<string, unknown> = isObject(error)
    ? error
    : { message: error };
  if (message === 'out of memory') return threw(OUT_OF_MEMORY, true);
  const line = typeof stack === 'string' && new RegExp(`\\b${SOURCE_NAME}:(\\d+)`).exec(stack)?.[1];
  const label = typeof name === 'string' && name !== 'Error' ? `${name}: ` : '';
  return threw(`${label}${String(message)}${line && kind === 'module' ? ` (line ${line})` : ''}`);
}
