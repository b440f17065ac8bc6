import { approval, form } from './approval.ts';
import { call, start } from './call.ts';
import { each } from './each.ts';
import { event, publish } from './events.ts';
import { merge } from './merge.ts';
import { repeat } from './repeat.ts';
import { switchStep } from './switch.ts';
import { wait } from './wait.ts';

export const flowSteps = [
  switchStep,
  merge,
  each,
  repeat,
  call,
  start,
  wait,
  approval,
  form,
  event,
  publish,
];
