import { isFileHandle } from '../../blobs/file.ts';
import type { StepContext } from '../../engine/step-type.ts';
import { messageOf } from '../../flow/errors.ts';
import { isObject, type Json } from '../../flow/json.ts';
import { isTableHandle } from '../../tables/handle.ts';
import { listRows } from '../../tables/table.ts';
import type { RequestInput } from './request.ts';
import { readBody, refusalOf } from './response.ts';

export async function send(input: RequestInput, context: StepContext) {
  const { method = 'GET' } = input;
  const url = addressOf(input);
  const body = await encodeBody((input.body ?? null) as Json, context);
  if (body && (method === 'GET' || method === 'HEAD')) {
    throw new Error(`A ${method} request cannot have a body. Use POST, or move it to the query.`);
  }

  const headers = new Headers();
  if (body) headers.set('Content-Type', body.type);
  if (context.idempotencyKey && (method === 'POST' || method === 'PATCH' || method === 'OPTIONS')) {
    headers.set('Idempotency-Key', context.idempotencyKey);
  }
  for (const [name, value] of Object.entries(input.headers ?? {})) {
    try {
      if (value !== null && name !== '') headers.set(name, String(value));
    } catch {
      throw new Error(
        `The header ${JSON.stringify(name)} has a character that HTTP does not allow there, such as a line break.`,
      );
    }
  }

  const { fetch, signal } = context;
  // The query is left out of messages: it often holds a key.
  const call = `${method} ${url.origin}${url.pathname}`;
  const response = await fetch(url, {
    method,
    headers,
    body: body?.content,
    signal,
    credentials: 'omit',
    referrerPolicy: 'no-referrer',
  }).catch((cause: unknown) => {
    throw new Error(`${call} got no answer: ${messageOf(cause)}`, { cause });
  });

  if (response.status >= 400) throw new Error(`${call} ${await refusalOf(response)}`);
  return {
    status: response.status,
    headers: Object.fromEntries(response.headers),
    body: await readBody(response, url, context),
  };
}

function addressOf({ url, query = {} }: RequestInput): URL {
  const address = new URL(url);
  if (address.username || address.password) {
    throw new Error('The URL holds a user name or password. Send them in an Authorization header.');
  }
  const added = new URLSearchParams();
  for (const [name, values] of Object.entries(query)) {
    for (const value of [values].flat())
      if (value !== null && name) added.append(name, String(value));
  }
  // Appended as text: `searchParams` would rewrite the query that the URL came with.
  address.search = [address.search.slice(1), added.toString()].filter(Boolean).join('&');
  return address;
}

async function encodeBody(body: Json, context: StepContext) {
  if (body === null) return undefined;
  if (typeof body === 'string') return { content: body, type: 'text/plain; charset=utf-8' };
  if (isFileHandle(body))
    return { content: await context.blobs.bytes(body.blob), type: body.mediaType };
  return { content: JSON.stringify(await withRows(body, context)), type: 'application/json' };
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
