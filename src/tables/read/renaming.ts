import type { ReadOptions } from './options.ts';

/** What a column is called in the table, and every name by which an override may list it. */
export function renamed(original: string, { rename = [] }: ReadOptions) {
  const name = rename.findLast(({ field }) => field === original)?.as ?? original;
  const isFree = name !== original && !rename.some(({ as }) => as === original);
  return { name, aliases: isFree ? [name, original] : [name] };
}
