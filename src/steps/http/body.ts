import { concat } from '../../blobs/chunks.ts';
import { isFile, isFileHandle, readFile } from '../../blobs/file.ts';
import type { Bytes } from '../../blobs/hash.ts';
import type { BlobStore } from '../../blobs/store.ts';
import type { StepContext } from '../../engine/step-context.ts';
import { messageOf } from '../../flow/errors.ts';
import { isObject, typeName, type Json, type JsonObject } from '../../flow/json.ts';
import { restoreNumbers } from '../../tables/exact-json.ts';
import { isTableHandle } from '../../tables/handle.ts';
import { listRows } from '../../tables/table.ts';
import { multipart, typeOfFile, type Piece } from './multipart.ts';
import type { RequestInput } from './request.ts';
import { StreamedBody } from './streamed-body.ts';

const FORM = 'application/x-www-form-urlencoded';
const LARGEST_HELD = 4 * 1024 * 1024;

type BodyInput = Pick<RequestInput, 'body' | 'bodyType' | 'files' | 'longNumbers'>;

export interface EncodedBody {
  content: string | Blob | StreamedBody;
  type: string;
}

function bodyTypeOf({ body, bodyType, files = {} }: BodyInput, contentType: string) {
  if (Object.keys(files).length > 0) {
    if ((bodyType ?? 'multipart') === 'multipart') return 'multipart';
    throw new Error(`Only a multipart form has "files", but "bodyType" is ${bodyType ?? ''}.`);
  }
  if (body === undefined || body === null) {
    if (bodyType !== 'file') return undefined;
    throw new Error('There is no file to send. Choose one as the body.');
  }
  if (bodyType) return bodyType;
  if (typeof body === 'string') return 'text';
  if (isFileHandle(body)) return 'file';
  if (/^multipart\/form-data/i.test(contentType)) return 'multipart';
  return contentType.toLowerCase().startsWith(FORM) ? 'form' : 'json';
}

/** What to send and its media type, which is `contentType` if the step names one. */
export async function encodeBody(
  input: BodyInput,
  contentType: string | null,
  context: StepContext,
): Promise<EncodedBody | undefined> {
  const body = (input.body ?? null) as Json;
  const typed = (content: EncodedBody['content'], usual: string) => ({
    content,
    type: contentType ?? usual,
  });
  switch (bodyTypeOf(input, contentType ?? '')) {
    case undefined:
      return undefined;
    case 'json':
      return typed(await jsonOf(body, input, context), 'application/json');
    case 'form':
      return typed(typeof body === 'string' ? body : encodeForm(formOf(body)), FORM);
    case 'text':
      if (typeof body === 'object') throw misfit('text', body);
      return typed(String(body), 'text/plain; charset=utf-8');
    case 'file':
      if (!isFile(body)) throw misfit('a file', body);
      return typed(await contentOf([body], context.blobs), typeOfFile(body));
    case 'multipart': {
      if (isFile(body) || isTableHandle(body)) throw misfit('named fields', body);
      const fields = [...fieldsOf(formOf(body ?? {})), ...fieldsOf(input.files ?? {})];
      const { pieces, type } = await multipart(fields);
      // The step's own header cannot know the boundary, but may name another kind of multipart.
      const kind = /^multipart\/[\w-]+/i.exec(contentType ?? '')?.[0] ?? 'multipart/form-data';
      return { content: await contentOf(pieces, context.blobs), type: type.replace(/[^;]+/, kind) };
    }
  }
}

function misfit(wanted: string, body: Json): Error {
  const given = isTableHandle(body) ? 'a table' : isFile(body) ? 'a file' : typeName(body);
  const advice = given === 'a table' ? 'Put a /table/write step in between' : 'Change one of them';
  return new Error(`"bodyType" asks for ${wanted}, but the body is ${given}. ${advice}.`);
}

/** Text is taken for JSON that is written out already, as a template makes it. */
async function jsonOf(
  body: Json,
  { longNumbers }: BodyInput,
  context: StepContext,
): Promise<string> {
  if (typeof body !== 'string') {
    const { known, seen } = context.longNumbers;
    const wasNumber = (numeral: string, key: string) =>
      longNumbers === 'numbers' || known.wasNumber(numeral, key) || seen.wasNumber(numeral, key);
    const json = JSON.stringify(await withRows(body, context));
    return longNumbers === 'text' ? json : restoreNumbers(json, { wasNumber });
  }
  try {
    JSON.parse(body);
    return body;
  } catch (cause) {
    throw new Error(`The body is text that is not valid JSON: ${messageOf(cause)}`, { cause });
  }
}

function formOf(body: Json): JsonObject {
  if (isObject(body)) return body;
  throw new Error(`A form must be an object, but is ${typeName(body)}.`);
}

/** A list repeats its name, and null is left out. */
const fieldsOf = (fields: JsonObject): [string, Json][] =>
  Object.entries(fields).flatMap(([name, values]) =>
    (Array.isArray(values) ? values : [values]).flatMap((value): [string, Json][] =>
      value === null || name === '' ? [] : [[name, value]],
    ),
  );

export function encodeForm(fields: JsonObject): string {
  const pairs = fieldsOf(fields).map(([name, value]) => {
    if (!isFileHandle(value))
      return [name, typeof value === 'string' ? value : JSON.stringify(value)];
    throw new Error(`The field "${name}" is a file, which only a multipart form can carry.`);
  });
  return new URLSearchParams(pairs).toString();
}

async function contentOf(pieces: Piece[], blobs: BlobStore): Promise<Blob | StreamedBody> {
  const files = pieces.map((text) => (typeof text === 'string' ? { name: '', text } : text));
  const size = files.reduce(
    (sum, file) => sum + ('text' in file ? new TextEncoder().encode(file.text).length : file.size),
    0,
  );
  const body = new StreamedBody(size, async function* () {
    for (const file of files) yield* readFile(blobs, file);
  });
  if (size > LARGEST_HELD) return body;
  const parts: Bytes[] = [];
  for await (const part of body) parts.push(part);
  return new Blob([concat(parts)]);
}

/** A handle means nothing to another system, so each table is sent as its rows. */
async function withRows(value: Json, context: StepContext): Promise<Json> {
  if (isTableHandle(value)) return listRows(value, context);
  if (Array.isArray(value)) return Promise.all(value.map((item) => withRows(item, context)));
  if (!isObject(value)) return value;
  const entries = Object.entries(value).map(
    async ([key, item]) => [key, await withRows(item, context)] as const,
  );
  return Object.fromEntries(await Promise.all(entries));
}
