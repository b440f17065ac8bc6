import type { Json } from '../../flow/json.ts';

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
