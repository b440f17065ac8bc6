import variant from '@jitl/quickjs-wasmfile-release-sync';
import { SandboxPool } from '../pool.ts';
import { serveJobs } from '../quickjs.ts';

/** Real QuickJS on the test's own thread, so a job that never ends cannot be stopped. */
export function inProcessSandbox() {
  return new SandboxPool((receive) => {
    const started = serveJobs(variant, receive);
    return { send: (job) => void started.then((run) => run(job)), terminate() {} };
  });
}
