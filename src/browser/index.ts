// 'millrace' in a page or a worker.
import { messageOf } from '../flow/errors.ts';
import type { WorkflowEngineConfig } from '../library/options.ts';
import { PortableWorkflowEngine } from '../library/workflow-engine.ts';
import type { SpawnThread, Thread } from '../steps/sandbox/protocol.ts';
import { browserPlatform, threadOf } from './platform.ts';

export * from '../library/index.ts';
export * from './storage.ts';

/**
 * The sandbox, wasm and all, is text in a module that loads at its first use. So it needs nothing
 * of a bundler but `import()`, and no file at a known address.
 */
const spawnThread: SpawnThread = (receive) => {
  let thread: Thread | undefined;
  let isWanted = true;
  import('./sandbox.worker.ts?worker&inline')
    .then(({ default: SandboxWorker }) => {
      const advice = 'A Content-Security-Policy must allow "worker-src blob:".';
      if (isWanted) thread = threadOf(new SandboxWorker(), receive, advice);
    })
    .catch((error: unknown) => {
      const message = `The sandbox did not load: ${messageOf(error)}`;
      receive({ type: 'threw', message, fatal: true });
    });
  return {
    // The pool sends nothing before the thread has said that it is ready.
    send: (job) => thread?.send(job),
    terminate() {
      isWanted = false;
      thread?.terminate();
    },
  };
};

export class WorkflowEngine extends PortableWorkflowEngine {
  constructor(config: WorkflowEngineConfig = {}) {
    super(config, browserPlatform(spawnThread));
  }
}
