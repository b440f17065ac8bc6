import type { StepContext } from '../../engine/step-context.ts';
import { basicHeader } from './basic.ts';
import { encodeBody, encodeForm, type EncodedBody } from './body.ts';
import type { Auth } from './options.ts';
import { IDEMPOTENT, type RequestInput } from './request.ts';

/** One request, ready to be sent. */
export interface Outgoing {
  method: string;
  url: URL;
  headers: Headers;
  content?: EncodedBody['content'];
}

/** Each page is a request of its own, so those after the first add their number to the key. */
export async function prepare(
  input: RequestInput,
  context: StepContext,
  page = 1,
): Promise<Outgoing> {
  const { method } = input;
  const url = addressOf(input);
  const headers = headersOf(input);
  const body = await encodeBody(input, headers.get('Content-Type'), context);
  if (body && (method === 'GET' || method === 'HEAD')) {
    throw new Error(`A ${method} request cannot have a body. Use POST, or move it to the query.`);
  }
  if (body) headers.set('Content-Type', body.type);
  const usual = IDEMPOTENT.has(method) ? undefined : context.idempotencyKey;
  const key = headers.get('Idempotency-Key') ?? usual;
  if (key !== undefined) headers.set('Idempotency-Key', page === 1 ? key : `${key}-${page}`);
  return { method, url, headers, content: body?.content };
}

function authHeader(auth: Auth | undefined): [string, string][] {
  const { token = '', username = '', password = '', name = '', value = '' } = auth ?? {};
  // A token is often copied along with the word before it.
  if (auth?.type === 'bearer')
    return [['Authorization', `Bearer ${token.replace(/^\s*Bearer\s+/i, '')}`]];
  if (auth?.type === 'header') return [[name, value]];
  if (auth?.type !== 'basic') return [];
  if (username.includes(':')) throw new Error('A user name cannot have a colon in it.');
  return [['Authorization', basicHeader(`${username}:${password}`)]];
}

function headersOf({ headers: given = {}, auth }: RequestInput): Headers {
  const headers = new Headers();
  for (const [name, value] of [...Object.entries(given), ...authHeader(auth)]) {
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

/** Works on the text: `searchParams` would rewrite the parameters that stay. */
export function withoutParameter(url: string, name: string): string {
  const address = new URL(url);
  const pairs = address.search.slice(1).split('&');
  address.search = pairs.filter((pair) => !new URLSearchParams(pair).has(name)).join('&');
  return address.href;
}

function addressOf({ url, query = {}, auth }: RequestInput): URL {
  const key = auth?.type === 'query' ? auth.name : undefined;
  const address = new URL(key === undefined ? url : withoutParameter(url, key));
  if (address.username || address.password) {
    throw new Error('The URL holds a user name or password. Give them as its authentication.');
  }
  const added = key === undefined ? query : { ...query, [key]: auth?.value ?? '' };
  address.search = [address.search.slice(1), encodeForm(added)].filter(Boolean).join('&');
  return address;
}
