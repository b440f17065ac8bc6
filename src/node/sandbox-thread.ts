import variant from '@jitl/quickjs-wasmfile-release-sync';
import { parentPort } from 'node:worker_threads';
import { serveJobs } from '../steps/sandbox/quickjs.ts';

parentPort?.on('message', await serveJobs(variant, (message) => parentPort?.postMessage(message)));
