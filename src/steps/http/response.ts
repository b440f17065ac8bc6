import { concat } from '../../blobs/chunks.ts';
import { iterate, storeFile, type FileHandle } from '../../blobs/file.ts';
import type { StepContext } from '../../engine/step-context.ts';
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
    const decoder = new TextDecoder(charset, { fatal: true });
    // Unless it streams, Node 20 reads Windows-1252 as Latin-1 and loses the euro sign.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

function fileNameOf({ pathname }: URL): string {
  const name = pathname.slice(pathname.lastIndexOf('/') + 1) || 'response';
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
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
    return storeFile(context.blobs, fileNameOf(url), whole(), mediaType || undefined);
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
  // The status matters more than a body that breaks off.
  const body = await readUpTo(response, 2000).catch(() => undefined);
  await body?.rest?.return(undefined);
  const said = new TextDecoder().decode(body?.start).replace(/\s+/g, ' ').trim().slice(0, 500);
  return `answered ${`${response.status} ${response.statusText}`.trim()}${said ? `: ${said}` : '.'}`;
}
