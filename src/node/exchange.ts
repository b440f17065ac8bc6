import { once } from 'node:events';
import { request as plainRequest, type IncomingMessage } from 'node:http';
import { request as secureRequest } from 'node:https';
import { Readable } from 'node:stream';
import { becomesGet, MOST_REDIRECTS, REDIRECTS } from '../engine/redirect-rules.ts';
import { withoutUndefined } from '../flow/json.ts';
import { StreamedBody } from '../steps/http/streamed-body.ts';
import { responseOf } from './incoming.ts';

const CREDENTIALS = ['Authorization', 'Proxy-Authorization', 'Cookie'];
/** What Node's `fetch` sends, so that a server sees no difference. */
const USUAL_HEADERS = {
  accept: '*/*',
  'accept-language': '*',
  'sec-fetch-mode': 'cors',
  'user-agent': 'node',
  'accept-encoding': 'gzip, deflate',
};

interface Outgoing {
  method: string;
  headers: Headers;
  body: StreamedBody | Uint8Array | undefined;
  signal: AbortSignal | undefined;
}

async function sendOnce(url: URL, { method, headers, body, signal }: Outgoing) {
  const length = body instanceof StreamedBody ? body.size : body?.length;
  const all = {
    host: url.host,
    ...USUAL_HEADERS,
    ...Object.fromEntries(headers),
    'content-length': length,
  };
  const request = (url.protocol === 'https:' ? secureRequest : plainRequest)(url, {
    method,
    headers: withoutUndefined(all),
    signal,
  });
  const source = body instanceof StreamedBody && Readable.from(body, { objectMode: false });
  // Once there is an answer, a failure shows in its body.
  request.on('error', () => undefined);
  if (source) {
    source.on('error', (error) => request.destroy(error)).pipe(request);
    request.once('close', () => source.destroy());
  } else {
    request.end(body);
  }
  const [incoming] = (await once(request, 'response')) as [IncomingMessage];
  // A server may answer before it has read all, and then wants no more.
  if (source) incoming.once('close', () => request.writableFinished || request.destroy());
  return incoming;
}

/** As a browser would send it again. */
function redirected(request: Outgoing, status: number, isSameOrigin: boolean): Outgoing {
  const { method } = request;
  const headers = new Headers(request.headers);
  if (!isSameOrigin) for (const name of CREDENTIALS) headers.delete(name);
  if (!becomesGet(status, method)) return { ...request, headers };
  for (const name of [...headers.keys()]) if (name.startsWith('content-')) headers.delete(name);
  return { ...request, method: 'GET', headers, body: undefined };
}

async function outgoingOf({ method = 'GET', body, signal, ...options }: RequestInit) {
  const headers = new Headers(options.headers);
  for (const name of ['Host', 'Transfer-Encoding']) headers.delete(name);
  const request = { method: method.toUpperCase(), headers, signal: signal ?? undefined };
  const given: unknown = body ?? undefined;
  if (given === undefined || given instanceof StreamedBody) return { ...request, body: given };
  const encoded = new Response(body);
  const type = headers.get('Content-Type') ?? encoded.headers.get('Content-Type');
  if (type) headers.set('Content-Type', type);
  return { ...request, body: new Uint8Array(await encoded.arrayBuffer()) };
}

/** `fetch`, made of `node:http`. */
export async function exchange(first: URL, options: RequestInit): Promise<Response> {
  let request: Outgoing = await outgoingOf(options);
  for (let url = first, hops = 0; ; hops++) {
    const incoming = await sendOnce(url, request);
    const { statusCode: status = 0, headers } = incoming;
    if (options.redirect === 'manual' || !REDIRECTS.includes(status) || !headers.location)
      return responseOf(incoming, request.method, url);
    incoming.destroy();
    if (options.redirect === 'error') throw new Error('unexpected redirect');
    if (hops === MOST_REDIRECTS) throw new Error('redirect count exceeded');
    const next = new URL(Buffer.from(headers.location, 'latin1').toString(), url);
    if (!/^https?:$/.test(next.protocol) || next.username || next.password)
      throw new Error('redirect to what is not a plain web address');
    request = redirected(request, status, next.origin === url.origin);
    url = next;
  }
}
