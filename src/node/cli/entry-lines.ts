import { describeFailure, describeResult, placeOf } from '../../engine/describe.ts';
import type { Entry } from '../../engine/journal.ts';
import type { RunState } from '../../engine/run-state.ts';
import { formatDuration } from '../../flow/duration.ts';
import { taskName } from './hints.ts';
import { timeText } from './text.ts';

/** A line of progress about a step, such as `✓ send #2 › post  HTTP 200, 40 ms`. */
export interface StepLine {
  sign: '✓' | '✗' | '-' | '=' | '…' | '→';
  name: string;
  text: string;
  logs?: string[];
}

/** `send #2`, or `call` for a flow that is run once. */
function passName(state: RunState, frame: number): string {
  const pass = state.subFrame(frame);
  if (!pass) return '';
  const item = state.task(pass.parent)?.body?.loop ? ` #${pass.index + 1}` : '';
  return taskName(state, pass.parent) + item;
}

/** What there is to say of one entry about a step or a pass, given the state that it led to. */
export function lineOf(entry: Entry, state: RunState): StepLine | undefined {
  switch (entry.type) {
    case 'step.skipped':
      return { sign: '-', name: placeOf(state, entry), text: `skipped. ${entry.reason}` };
    case 'step.recovered':
      return { sign: '✓', name: placeOf(state, entry), text: 'goes on by its onError' };
    case 'step.reused': {
      const text = ['kept', describeResult(entry.output)].filter(Boolean).join(', ');
      return { sign: '=', name: placeOf(state, entry), text };
    }
    case 'frame.opened': {
      const { variant, frame } = entry;
      const text = variant && `runs the variant "${variant.name}". ${variant.reason}`;
      return text ? { sign: '→', name: passName(state, frame), text } : undefined;
    }
    case 'frame.failing':
      // A step that is to blame has had its line.
      if (entry.error.step !== undefined) return undefined;
      return { sign: '✗', name: passName(state, entry.frame), text: describeFailure(entry.error) };
    case 'task.succeeded': {
      const took = formatDuration(entry.at - (state.task(entry)?.startedAt ?? entry.at));
      const text = [entry.stops ?? describeResult(entry.output), took].filter(Boolean).join(', ');
      return { sign: '✓', name: taskName(state, entry), text, logs: entry.logs };
    }
    case 'task.failed': {
      const { error, retryAt, at, logs } = entry;
      const next = retryAt === undefined ? '' : ` (again in ${formatDuration(retryAt - at)})`;
      return { sign: '✗', name: taskName(state, entry), text: error.message + next, logs };
    }
    case 'task.waiting': {
      const { awaits, until, logs } = entry;
      const name = taskName(state, entry);
      if (awaits?.kind === 'status')
        return { sign: '…', name, text: 'waits for its status check', logs };
      if (awaits || until === undefined) return undefined;
      return { sign: '…', name, text: `waits until ${timeText(until)}`, logs };
    }
    default:
      return undefined;
  }
}

/** For a run that goes on, and would otherwise stand silent until these times. */
export function timersOf(state: RunState): StepLine[] {
  return state.open.list().flatMap(([id, task]): StepLine[] => {
    const isTimer =
      task.status === 'waiting' ? !task.awaits : task.status === 'retrying' && !task.released;
    const until = isTimer && 'until' in task ? task.until : undefined;
    if (until === undefined) return [];
    const verb = task.status === 'waiting' ? 'waits until' : 'is tried again at';
    return [{ sign: '…', name: taskName(state, id), text: `${verb} ${timeText(until)}` }];
  });
}
