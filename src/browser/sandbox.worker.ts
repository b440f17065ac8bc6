import variant from '@jitl/quickjs-wasmfile-release-sync';
import { messageOf } from '../flow/errors.ts';
import type { ThreadJob, ThreadMessage } from '../steps/sandbox/protocol.ts';
import { serveJobs } from '../steps/sandbox/quickjs.ts';

const post = (message: ThreadMessage) => postMessage(message);

serveJobs(variant, post).then(
  (run) => addEventListener('message', ({ data }: MessageEvent<ThreadJob>) => run(data)),
  (error: unknown) =>
    post({ type: 'threw', message: `The sandbox did not load: ${messageOf(error)}`, fatal: true }),
);
