import { InvalidArgumentError, Option } from 'commander';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { DECISIONS } from '../../engine/doubt.ts';
import { durationSchema, milliseconds } from '../../flow/duration.ts';

export const DEFAULT_DATA = join(homedir(), '.millrace');

export const repeated = (value: string, earlier: string[] = []) => [...earlier, value];

export function notEmpty(text: string): string {
  if (text !== '') return text;
  throw new InvalidArgumentError('It must not be empty.');
}

export function port(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 65536) return Number(text);
  throw new InvalidArgumentError('A port is a number from 0 to 65535.');
}

export function count(text: string): number {
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number of 1 or more.');
}

export function number(text: string): number {
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('It must be a number.');
}

export function duration(text: string): number {
  if (durationSchema.safeParse(text).success) return milliseconds(text);
  throw new InvalidArgumentError('A duration is milliseconds, or text such as 30s, 5m, 2h or 1d.');
}

export const stepsOption = () =>
  new Option('--steps <module>', 'an ES module of your own step types (repeatable)').argParser(
    repeated,
  );

/** What every command takes that stays with a run to its end. */
export const attendingOptions = () => [
  new Option('--out <dir>', 'save the files in the output to this folder').argParser(notEmpty),
  new Option('--in-doubt <choice>', 'settle steps that a crash cut off').choices(DECISIONS),
  stepsOption(),
];

export const examples = (...lines: string[]) =>
  `\nExamples:\n${lines.map((line) => `  millrace ${line}`).join('\n')}`;
