import type { KnownColumns } from '../../engine/step-type.ts';
import { isObject, mapValues, type Json, type JsonObject } from '../../flow/json.ts';
import { textOf } from '../card-text.ts';

// Columns are foretold from an input that may be half filled in, so these take anything.

export const namesIn = (list: Json | undefined): string[] =>
  Array.isArray(list) ? list.map(textOf).filter(Boolean) : [];

/** The rows of a list, with each of their fields as text. */
export const rowsIn = (list: Json | undefined): Partial<Record<string, string>>[] =>
  Array.isArray(list) ? list.filter(isObject).map((row) => mapValues(row, textOf)) : [];

export const sameColumns = (_: JsonObject, { of }: KnownColumns) => of('table');

/** `id`, or `id = customer` where the right table has another name. */
export function keyOnCard({ on, rightOn }: JsonObject): string {
  const others = namesIn(rightOn);
  const pairs = namesIn(on).map((name, at) =>
    (others[at] ?? name) === name ? name : `${name} = ${others[at] ?? ''}`,
  );
  return pairs.join(', ') || textOf(on);
}

/** `by region`, or nothing while there is nothing to say. */
export const phrase = (word: string, text: string) => text && `${word} ${text}`;

export const sentence = (parts: string[], joiner = ' ') => parts.filter(Boolean).join(joiner);
