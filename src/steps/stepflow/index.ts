import { getBlob, putBlob } from './blobs.ts';
import { createMessages, openai } from './chat.ts';
import { loadFile } from './load-file.ts';
import { noop, sleep } from './passing.ts';
import { evalStep, iterate, map } from './sub-flows.ts';

export const stepflowSteps = [
  createMessages,
  openai,
  putBlob,
  getBlob,
  evalStep,
  map,
  iterate,
  loadFile,
  noop,
  sleep,
];
