import { resolve } from 'node:path';
import { placeOf } from '../../engine/describe.ts';
import { DECISIONS } from '../../engine/doubt.ts';
import type { TaskId } from '../../engine/journal.ts';
import { questionOf } from '../../engine/questions.ts';
import type { RunState } from '../../engine/run-state.ts';
import { endOfWait } from '../../engine/step-state.ts';
import { isObject, type Json, type JsonObject } from '../../flow/json.ts';
import { addressOf, placeIn } from '../../library/step-address.ts';
import { DEFAULT_DATA } from './arguments.ts';
import { timeText } from './text.ts';

/** One word of a POSIX shell, whatever is in it. */
export const shellWord = (text: string) =>
  /^[\w@%+:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;

/** A `millrace runs` command that can be pasted as it is, in any folder. */
export function runsCommand(
  data: string,
  [verb = '', ...words]: string[],
  flags: Record<string, string | string[] | undefined> = {},
): string {
  const all = { ...flags, data: resolve(data) === DEFAULT_DATA ? undefined : resolve(data) };
  const options = Object.entries(all).flatMap(([name, value]) =>
    [value ?? []].flat().flatMap((each) => [`--${name}`, each]),
  );
  const looksLikeFlag = words.some((word) => word.startsWith('-'));
  const line = looksLikeFlag ? [...options, '--', ...words] : [...words, ...options];
  return ['millrace', 'runs', verb, ...line].map(shellWord).join(' ');
}

export const addressIn = (state: RunState, id: TaskId) => addressOf(placeIn(state, id, id.role));

export const taskName = (state: RunState, id: TaskId) =>
  `${placeOf(state, id)}${id.role === 'main' ? '' : ` (${id.role})`}`;

/** Stands for each field of a form in a way that the form refuses, should it be sent unchanged. */
function blanksFor(schema: JsonObject | undefined): string | undefined {
  if (!isObject(schema?.properties)) return undefined;
  const kindOf = (field: Json) => {
    const { enum: options, format, type } = isObject(field) ? field : {};
    const kinds = Array.isArray(options) ? options : [format ?? type ?? 'value'];
    return kinds.map((kind) =>
      typeof kind === 'string' && !options ? kind : JSON.stringify(kind),
    );
  };
  const blanks = Object.entries(schema.properties).map(
    ([name, field]) => `${JSON.stringify(name)}: <${kindOf(field).join(' or ')}>`,
  );
  return `{${blanks.join(', ')}}`;
}

/** Something that only a person or another program can give a run, and the commands that do. */
export interface Need {
  step: string;
  kind: 'approval' | 'form' | 'event' | 'doubt';
  text: string;
  commands: string[];
}

export function needOf(state: RunState, id: TaskId, data: string): Need | undefined {
  const task = state.task(id);
  if (task?.status !== 'in-doubt' && (task?.status !== 'waiting' || task.news)) return undefined;
  const step = addressIn(state, id);
  if (task.status !== 'waiting') {
    const commands = DECISIONS.map((choice) =>
      runsCommand(data, ['settle', state.id, choice], { step }),
    );
    return { step, kind: 'doubt', text: 'is in doubt: it was cut off', commands };
  }
  const until = endOfWait(task) < Infinity ? ` until ${timeText(endOfWait(task))}` : '';
  const question = questionOf(id, task);
  if (question) {
    const { kind, message, schema } = question;
    const commands = [
      runsCommand(data, ['approve', state.id], { step, values: blanksFor(schema) }),
      runsCommand(data, ['reject', state.id], { step }),
    ];
    const what = kind === 'form' ? 'a form' : 'approval';
    return { step, kind, text: `waits for ${what}${until}: ${message}`, commands };
  }
  if (task.awaits?.kind !== 'event') return undefined;
  const { name, key } = task.awaits;
  const commands = [runsCommand(data, ['signal', state.id, name], { key })];
  return { step, kind: 'event', text: `waits for the event "${name}"${until}`, commands };
}
