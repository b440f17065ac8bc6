import { concat } from '../../blobs/chunks.ts';
import { iterate, storeFile, type FileHandle } from '../../blobs/file.ts';
import type { StepContext } from '../../engine/step-type.ts';
import type { Json } from '../../flow/json.ts';
import { parseExactJson } from '../../tables/exact-json.ts';

const LARGEST_IN_MEMORY = 16 * 1024 * 1024;
const JSON_TYPE = /[/+]json$/;
const TEXT_TYPE = /^text\/|[/+](json|jsonl|x-ndjson|xml|yaml|javascript|x-www-form-urlencoded)$|^$/;

/** Reads a stream up to a limit. `rest` is undefined if that was all of it. */
async function readUpTo(response: Response, limit: number) {
  const parts: Uint8Array[] = [];
  if (!response.body) return { start: concat(parts) };
  const stream = iterate(response.body);
  for (let size = 0; size <= limit;) {
    const next = await stream.next();
    if (next.done) return { start: concat(parts) };
    parts.push(next.value);
    size += next.value.length;
  }
  return { start: concat(parts), rest: stream };
}

/** Text that does not decode is kept as a file, so that no character is silently replaced. */
function decode(bytes: Uint8Array, contentType: string): string | undefined {
  try {
    const charset = /charset="?([\w-]+)/.exec(contentType)?.[1];
    return new TextDecoder(charset, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

export async function readBody(
  response: Response,
  url: URL,
  context: StepContext,
): Promise<Json | FileHandle> {
  const contentType = response.headers.get('Content-Type')?.toLowerCase() ?? '';
  const mediaType = contentType.replace(/;.*/, '').trim();
  const { start, rest } = await readUpTo(response, LARGEST_IN_MEMORY);
  if (start.length === 0) return null;

  const text = !rest && TEXT_TYPE.test(mediaType) ? decode(start, contentType) : undefined;
  if (text === undefined) {
    async function* whole() {
      yield start;
      if (rest) yield* rest;
    }
    const name = url.pathname.replace(/.*\//, '') || 'response';
    return storeFile(context.blobs, name, whole(), mediaType || undefined);
  }
  if (!JSON_TYPE.test(mediaType)) return text;
  try {
    return parseExactJson(text);
  } catch {
    context.log('The response says that it is JSON, but is not. It is kept as text.');
    return text;
  }
}

/** `answered 404 Not Found: …`, with the start of what the server said. */
export async function refusalOf(response: Response): Promise<string> {
  const { start, rest } = await readUpTo(response, 2000);
  await rest?.return(undefined);
  const said = new TextDecoder().decode(start).replace(/\s+/g, ' ').trim().slice(0, 500);
  return `answered ${`${response.status} ${response.statusText}`.trim()}${said ? `: ${said}` : '.'}`;
}
