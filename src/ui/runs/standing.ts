import { describeResult } from '../../engine/describe.ts';
import { framesOf, type BodyState } from '../../engine/frame-state.ts';
import type { Answer, Awaited, TaskId } from '../../engine/journal.ts';
import type { RunState } from '../../engine/run-state.ts';
import {
  endOfWait,
  latestTask,
  statusOf,
  type StepState,
  type StepStatus,
  type TaskState,
} from '../../engine/step-state.ts';
import type { Stored } from '../../engine/stored.ts';
import { formatDuration } from '../../flow/duration.ts';
import { isObject } from '../../flow/json.ts';
import { counted, warningsIn } from '../../tables/wording.ts';

/** Where a step or an item stands, in the few words that a card or a row has room for. */
export interface Standing {
  status: StepStatus | 'asking' | 'paused' | 'queued' | 'warned';
  text: string;
  /** When its wait or pause ends. */
  until?: number;
  /** How much of a loop is done, from 0 to 1. */
  share?: number;
}

export const number = (count: number) => count.toLocaleString('en-US');

const joined = (...parts: (string | false | undefined)[]) => parts.filter(Boolean).join(', ');

/** Where there is room for a few words, a server's answer says more than the address it came from. */
export const causeOf = (message: string) =>
  message.replace(/\b[A-Z]+ https?:\S+ answered /, 'HTTP ');

/** `60 of 100, 2 failed` */
export function progressOf({ succeeded, failed, total }: BodyState): string {
  const done = succeeded + failed;
  return joined(
    total === undefined ? counted(done, 'time') : `${number(done)} of ${number(total)}`,
    failed > 0 && `${number(failed)} failed`,
  );
}

/** Every compensation in these steps, at any depth. */
export function undoingIn(steps: Iterable<[string, StepState]>, frame?: number) {
  const found: [TaskId, TaskState][] = [];
  const search = (among: typeof steps, frame: number | undefined) => {
    for (const [step, state] of among) {
      if (state.compensate) found.push([{ frame, step, role: 'compensate' }, state.compensate]);
      for (const pass of framesOf(state)) search(pass.steps, pass.id);
    }
  };
  search(steps, frame);
  return found;
}

/** Undefined if nothing in these steps was compensated. */
export function undoStandingOf(steps: Iterable<[string, StepState]>): Standing | undefined {
  const tasks = undoingIn(steps).map(([, task]) => task);
  const failed = tasks.find((task) => task.status === 'failed');
  if (failed) return { status: 'failed', text: `Not undone: ${causeOf(failed.error.message)}` };
  const open = tasks.find(({ status }) => status !== 'succeeded');
  if (!open) return tasks.length > 0 ? { status: 'compensated', text: 'Undone' } : undefined;
  if (open.status === 'cancelled') return { status: 'cancelled', text: 'Not undone: cancelled' };
  return {
    status: open.status,
    text: open.status === 'in-doubt' ? 'Undoing, in doubt' : 'Undoing',
  };
}

export function standingOf(run: RunState, step: StepState, component?: string): Standing {
  const status = statusOf(step);
  const task = latestTask(step);
  const mayBeUndone = step.compensate ?? (run.failure && task?.status === 'succeeded');
  const undoing = mayBeUndone && undoStandingOf([['', step]]);
  if (undoing) return undoing;
  if (step.reused) return { status, text: joined('Kept', resultText(step.reused, component)) };
  if (!task) return { status, text: 'Skipped' };
  if (step.recovered) return { status, text: step.fallback ? 'Used its fallback' : 'Recovered' };
  return taskStandingOf(run, task, component);
}

export function taskStandingOf(run: RunState, task: TaskState, component?: string): Standing {
  const { status, body } = task;
  const progress = body?.loop && !body.fanOut && progressOf(body);
  switch (task.status) {
    case 'running': {
      if (!body || body.fanOut) return { status, text: 'Running' };
      const rests = run.status === 'paused' || run.status === 'waiting' ? run.status : undefined;
      const share =
        body.loop && body.total ? (body.succeeded + body.failed) / body.total : undefined;
      return { status: rests ?? status, text: progress || (rests ? 'Waiting' : 'Running'), share };
    }
    case 'waiting': {
      if (task.news) return { status, text: 'About to go on' };
      const end = endOfWait(task);
      const isAsking = task.awaits && 'message' in task.awaits;
      const until = end < Infinity ? end : undefined;
      return { status: isAsking ? 'asking' : status, text: waitText(task.awaits), until };
    }
    case 'retrying':
      if (task.released) return { status, text: 'About to be done again' };
      return { status, text: `Pause before try ${task.attempts + 1}`, until: task.until };
    case 'in-doubt':
      return { status, text: 'In doubt' };
    case 'cancelled':
      return { status, text: joined('Cancelled', progress) };
    case 'failed':
      return { status, text: (body?.failed && progress) || causeOf(task.error.message) };
    case 'succeeded': {
      if (task.answer) return { status, text: answerText(task.answer, component) };
      const made = progress || resultText(task.output, component);
      const { length } = warningsIn(task.logs);
      if (length > 0) return { status: 'warned', text: joined(made, counted(length, 'warning')) };
      const took = !isDecision(component) && formatDuration(task.endedAt - task.startedAt);
      return { status: body?.failed ? 'recovered' : status, text: joined(made, took) };
    }
  }
}

function waitText(awaits: Awaited | undefined): string {
  if (!awaits) return 'Waiting';
  if (awaits.kind === 'event') return `Waiting for ${awaits.name}`;
  const what = { approval: 'approval', form: 'an answer', run: 'its child', status: 'its status' };
  return `Waiting for ${what[awaits.kind]}`;
}

const isDecision = (component = '') => /^\/flow\/(switch|approval)$/.test(component);

export function answerText({ approved, by }: Answer, component: string | undefined): string {
  const [yes, no] =
    component === '/flow/form' ? ['Submitted', 'Declined'] : ['Approved', 'Rejected'];
  return `${approved ? yes : no}${by ? ` by ${by}` : ''}`;
}

/** What a switch chose, or what became of an approval, from the result alone. */
export function decisionText(result: Stored, component: string | undefined): string | undefined {
  if (!isDecision(component) || !('value' in result) || !isObject(result.value)) return undefined;
  const { branch, approved, by, timedOut } = result.value;
  if (typeof branch === 'string') return `Chose ${branch}`;
  if (typeof approved !== 'boolean') return undefined;
  const text = answerText({ approved, by: typeof by === 'string' ? by : undefined }, component);
  return timedOut === true ? `${text}, as time ran out` : text;
}

function resultText(result: Stored, component: string | undefined): string {
  const isDeclined = component === '/flow/form' && 'value' in result && result.value === null;
  return isDeclined ? 'Declined' : (decisionText(result, component) ?? describeResult(result));
}

/** The loops that went on past items that failed. */
export function lossyLoops({ steps }: RunState): { step: string; failed: number }[] {
  return [...steps].flatMap(([step, { main }]) =>
    main?.status === 'succeeded' && main.body?.loop && main.body.failed > 0
      ? { step, failed: main.body.failed }
      : [],
  );
}
