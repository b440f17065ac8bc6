import type { StepContext } from '../../engine/step-context.ts';
import { isObject, type Json } from '../../flow/json.ts';
import { ENCODINGS } from '../../tables/choices.ts';
import { parseExactJson } from '../../tables/exact-json.ts';
import type { TableHandle } from '../../tables/handle.ts';
import { LIMITS } from '../../tables/limits.ts';
import { readTable } from '../../tables/read/read-table.ts';
import type { Answer } from './answer.ts';
import { detectItems, itemsOf, tableOf } from './items.ts';
import { pathIn } from './places.ts';
import { charsetOf, decode, peek, readAsFile } from './response.ts';

/** Undefined unless it is one JSON list or object, small enough to hold. */
async function jsonIn(answer: Answer, context: StepContext): Promise<Json | undefined> {
  const { start } = await peek(answer, 100);
  if (start.length === 0) return [];
  if (!/^\s*[[{]/.test(new TextDecoder().decode(start.subarray(0, 100)))) return undefined;
  const all = await peek(answer, LIMITS.textBytes);
  const text = all.isWhole ? decode(all.start, answer) : undefined;
  try {
    return text === undefined ? undefined : parseExactJson(text, context.longNumbers.seen);
  } catch {
    return undefined;
  }
}

/** JSON has its items found as a page has. The rest is for the table reader. */
export async function readAsTable(
  answer: Answer,
  place: string | undefined,
  context: StepContext,
): Promise<TableHandle> {
  const body = await jsonIn(answer, context);
  if (body === undefined) {
    const charset = charsetOf(answer)?.replace(/^(iso-8859-1|latin1)$/, 'windows-1252');
    const encoding = ENCODINGS.find((name) => name === charset);
    return readTable(await readAsFile(answer, context), { encoding }, context);
  }
  const path = place ? pathIn(body, place) : detectItems(body, answer.call);
  const items = !path && isObject(body) ? [body] : itemsOf(body, path, answer.call, true);
  return tableOf(() => [items], context);
}
