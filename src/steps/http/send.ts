import { StepFailure } from '../../engine/outcomes.ts';
import type { StepContext } from '../../engine/step-context.ts';
import { messageOf } from '../../flow/errors.ts';
import type { Json } from '../../flow/json.ts';
import { encodeBody, encodeForm } from './body.ts';
import { IDEMPOTENT, type RequestInput } from './request.ts';
import { readBody, refusalOf } from './response.ts';

export async function send(input: RequestInput, context: StepContext) {
  const { method } = input;
  const { fetch, signal, idempotencyKey } = context;
  const url = addressOf(input);
  const headers = headersOf(input);
  const body = await encodeBody((input.body ?? null) as Json, headers.get('Content-Type'), context);
  if (body && (method === 'GET' || method === 'HEAD')) {
    throw new Error(`A ${method} request cannot have a body. Use POST, or move it to the query.`);
  }
  if (body && !headers.has('Content-Type')) headers.set('Content-Type', body.type);
  if (idempotencyKey && !IDEMPOTENT.has(method) && !headers.has('Idempotency-Key')) {
    headers.set('Idempotency-Key', idempotencyKey);
  }

  // The query is left out of messages: it often holds a key.
  const call = `${method} ${url.origin}${url.pathname}`;
  const failed = (how: string) => (cause: unknown) => {
    throw new Error(`${call} ${how}: ${messageOf(cause)}`, { cause });
  };
  const response = await fetch(url, {
    method,
    headers,
    body: body?.content,
    signal,
    credentials: 'omit',
    referrerPolicy: 'no-referrer',
  }).catch(failed('got no answer'));

  const { status } = response;
  if (status >= 400) {
    throw new StepFailure(`${call} ${await refusalOf(response)}`, { details: { status } });
  }
  return {
    status,
    // Unlike iteration, `get` joins every Set-Cookie.
    headers: Object.fromEntries(
      Array.from(response.headers.keys(), (name) => [name, response.headers.get(name)]),
    ),
    body: await readBody(response, url, context).catch(
      failed(`answered ${status}, but its body could not be read to the end`),
    ),
  };
}

function headersOf(input: RequestInput): Headers {
  const headers = new Headers();
  for (const [name, value] of Object.entries(input.headers ?? {})) {
    try {
      if (value !== null && name !== '') headers.set(name, String(value));
    } catch {
      throw new Error(
        `The header ${JSON.stringify(name)} has a character that HTTP does not allow there, such as a line break.`,
      );
    }
  }
  return headers;
}

function addressOf({ url, query = {} }: RequestInput): URL {
  const address = new URL(url);
  if (address.username || address.password) {
    throw new Error('The URL holds a user name or password. Send them in an Authorization header.');
  }
  // Appended as text: `searchParams` would rewrite the query that the URL came with.
  address.search = [address.search.slice(1), encodeForm(query)].filter(Boolean).join('&');
  return address;
}
