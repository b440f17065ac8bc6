import { concat } from '../../blobs/chunks.ts';
import { storeFile, type FileHandle } from '../../blobs/file.ts';
import { formatSize } from '../../engine/describe.ts';
import { messageOf } from '../../flow/errors.ts';
import type { Json } from '../../flow/json.ts';
import { ENCODINGS } from '../../tables/choices.ts';
import { parseExactJson } from '../../tables/exact-json.ts';
import { LIMITS } from '../../tables/limits.ts';
import { TableWriter } from '../../tables/table-writer.ts';
import type { TableContext } from '../../tables/table.ts';
import type { Answer } from './answer.ts';
import { fileNameOf } from './file-name.ts';

const LARGEST_UNASKED = 16 * 1024 * 1024;
const LARGEST_PEEKED = 4 * 1024 * 1024;
const JSON_TYPE = /[/+]json$/;
const TEXT_TYPE = /^text\/|[/+](json|jsonl|x-ndjson|xml|yaml|javascript|x-www-form-urlencoded)$|^$/;

const contentTypeOf = ({ headers }: Answer) => headers.get('Content-Type')?.toLowerCase() ?? '';
const charsetOf = (answer: Answer) => /charset="?([\w-]+)/.exec(contentTypeOf(answer))?.[1];
const mediaTypeOf = (answer: Answer) => contentTypeOf(answer).replace(/;.*/, '').trim();

/** Reads until it has more than `limit` bytes or all of them. The answer then still has them all. */
async function peek(answer: Answer, limit: number) {
  const parts: Uint8Array[] = [];
  let isWhole = false;
  for (let size = 0; size <= limit && !isWhole;) {
    const next = await answer.body.next();
    if (next.done) isWhole = true;
    else parts.push(next.value);
    size += parts.at(-1)?.length ?? 0;
  }
  const start = concat(parts.splice(0));
  const rest = answer.body;
  answer.body = (async function* () {
    yield start;
    yield* rest;
  })();
  return { start, isWhole, hangUp: () => rest.return(undefined) };
}

/** Undefined if the bytes are not in the answer's encoding: no character is silently replaced. */
function decode(bytes: Uint8Array, answer: Answer): string | undefined {
  try {
    const decoder = new TextDecoder(charsetOf(answer), { fatal: true });
    // Unless it streams, Node 20 reads Windows-1252 as Latin-1 and loses the euro sign.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

/** A whole web page starts with its styles and scripts, so its title says more. */
function excerpt(text: string): string {
  const start = text.slice(0, 2000).replace(/\s+/g, ' ').trim();
  const title = /^<(?:!doctype )?html.*?<title[^<>]*>([^<]+)<\/title>/i.exec(start)?.[1];
  return title ? `a web page titled "${title.trim()}".` : start.slice(0, 500);
}

/** The body if it is JSON no larger than a page of a listing, and otherwise null. It can still be read. */
export async function peekJson(answer: Answer): Promise<Json> {
  const { start, isWhole } = await peek(answer, LARGEST_PEEKED);
  try {
    return isWhole ? (JSON.parse(new TextDecoder().decode(start)) as Json) : null;
  } catch {
    return null;
  }
}

/** The start of what a server said in refusing. Its status matters more than a body that breaks off. */
export async function startOf(answer: Answer): Promise<string> {
  const read = await peek(answer, 2000).catch(() => undefined);
  await read?.hangUp();
  return excerpt(new TextDecoder().decode(read?.start));
}

export function readAsFile(answer: Answer, { blobs }: TableContext, name?: string) {
  const { headers, url, body } = answer;
  return storeFile(blobs, name || fileNameOf(headers, url), body, mediaTypeOf(answer) || undefined);
}

export async function readAsText(
  answer: Answer,
  advice = 'Read it as a file or a table.',
): Promise<string> {
  const { start, isWhole, hangUp } = await peek(answer, LIMITS.textBytes);
  await hangUp();
  if (!isWhole) {
    const limit = formatSize(LIMITS.textBytes);
    throw new Error(`${answer.call} answered with more than ${limit}, too much to hold. ${advice}`);
  }
  const text = decode(start, answer);
  if (text !== undefined) return text;
  throw new Error(
    `${answer.call} answered with bytes that are not ${charsetOf(answer) ?? 'utf-8'} text. Read it as a file, and that with /file/text, where the encoding can be chosen.`,
  );
}

export async function readAsJson(
  answer: Answer,
  context: TableContext,
  advice?: string,
): Promise<Json> {
  const text = await readAsText(answer, advice);
  try {
    return text.trim() === '' ? null : parseExactJson(text, context.longNumbers?.seen);
  } catch (cause) {
    throw new Error(`${answer.call} answered with what is not JSON: ${excerpt(text)}`, { cause });
  }
}

export async function readAsTable(answer: Answer, path: string | undefined, context: TableContext) {
  const file = await readAsFile(answer, context);
  if (file.size === 0) return new TableWriter(context.blobs).finish([]);
  const charset = charsetOf(answer)?.replace(/^(iso-8859-1|latin1)$/, 'windows-1252');
  const encoding = ENCODINGS.find((name) => name === charset && name !== 'utf-8');
  const { readTable } = await import('../../tables/read/read-table.ts');
  return readTable(file, { encoding, path }, context).catch((cause: unknown) => {
    const advice =
      'For the options of /table/read, read the answer as a file and give it to that step.';
    throw new Error(`${messageOf(cause).replaceAll('"path"', '"items"')} ${advice}`, { cause });
  });
}

/** JSON or text if it says that it is, and is small enough. Anything else is a file. */
export async function readBody(
  answer: Answer,
  context: TableContext,
  fileName?: string,
): Promise<Json | FileHandle> {
  const mediaType = mediaTypeOf(answer);
  const isText = TEXT_TYPE.test(mediaType);
  const { start, isWhole } = await peek(answer, isText ? LARGEST_UNASKED : 0);
  if (start.length === 0) return null;

  const text = isText && isWhole ? decode(start, answer) : undefined;
  if (text === undefined) return readAsFile(answer, context, fileName);
  if (!JSON_TYPE.test(mediaType)) return text;
  try {
    return parseExactJson(text, context.longNumbers?.seen);
  } catch {
    context.log('The response says that it is JSON, but is not. It is kept as text.');
    return text;
  }
}
