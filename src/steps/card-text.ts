import { OPERATOR_LABELS, WITHOUT_VALUE } from '../flow/conditions.ts';
import { isObject, type Json } from '../flow/json.ts';

// A card is drawn from an input that may be half filled in, so these take anything.

export function textOf(value: Json | undefined): string {
  return value === undefined || typeof value === 'object' ? '' : String(value);
}

/** Describes each item of a list, or gives the reference that stands for the whole list. */
export function listOf(
  list: Json | undefined,
  describe: (item: Json) => string,
  joiner = ', ',
): string {
  return Array.isArray(list) ? list.map(describe).filter(Boolean).join(joiner) : textOf(list);
}

/** The wording for a name, or the name itself if it is not a known one. */
export function wordFor(words: Record<string, string>, name: Json | undefined): string {
  const text = textOf(name);
  return Object.hasOwn(words, text) ? (words[text] ?? text) : text;
}

const SIGNS = { ...OPERATOR_LABELS, eq: '=', neq: '≠', gt: '>', gte: '≥', lt: '<', lte: '≤' };

/** `days > 30`. Without a field it is about `whole`, or else not filled in yet. */
export function conditionOnCard(row: Json, whole = ''): string {
  const subject = isObject(row) && (textOf(row.field) || whole);
  if (!subject) return '';
  const value = WITHOUT_VALUE.includes(textOf(row.operator)) ? '' : textOf(row.value);
  return [subject, wordFor(SIGNS, row.operator), value].filter(Boolean).join(' ');
}
