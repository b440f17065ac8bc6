import { once } from 'node:events';
import { request as plainRequest, type IncomingMessage } from 'node:http';
import { request as secureRequest } from 'node:https';
import { pipeline, Readable } from 'node:stream';
import { createBrotliDecompress, createUnzip } from 'node:zlib';
import type { StreamedBody } from '../steps/http/streamed-body.ts';

const REDIRECTS = [301, 302, 303, 307, 308];
const MOST_REDIRECTS = 20;
const CREDENTIALS = ['Authorization', 'Proxy-Authorization', 'Cookie', 'Host'];

/** `fetch` for a large body. Node's own keeps a copy of all that it sends, in case of a redirect. */
export async function upload(
  url: URL,
  options: RequestInit,
  body: StreamedBody,
  hops = 0,
): Promise<Response> {
  const { method = 'POST', redirect = 'follow' } = options;
  const headers = new Headers(options.headers);
  const request = (url.protocol === 'https:' ? secureRequest : plainRequest)(url, {
    method,
    headers: {
      accept: '*/*',
      'user-agent': 'node',
      ...Object.fromEntries(headers),
      'content-length': body.size,
    },
    signal: options.signal ?? undefined,
  });
  const source = Readable.from(body, { objectMode: false });
  source.on('error', (error) => request.destroy(error)).pipe(request);
  // Once there is an answer, a failure shows in its body.
  request.on('error', () => source.destroy());
  const [incoming] = (await once(request, 'response')) as [IncomingMessage];
  // A server may answer before it has read all, and then wants no more.
  incoming.once('close', () => {
    if (!request.writableFinished) request.destroy();
    source.destroy();
  });

  const { statusCode: status = 0, headers: { location } = {} } = incoming;
  if (redirect === 'manual' || !REDIRECTS.includes(status) || location === undefined)
    return responseOf(incoming, url);
  incoming.destroy();
  if (redirect === 'error') throw new Error('unexpected redirect');
  if (hops === MOST_REDIRECTS) throw new Error('redirect count exceeded');
  const next = new URL(location, url);
  if (!/^https?:$/.test(next.protocol)) throw new Error('redirect to what is not a web address');
  if (next.origin !== url.origin) for (const name of CREDENTIALS) headers.delete(name);
  if (status > 303 || (status < 303 && method !== 'POST'))
    return upload(next, { ...options, headers }, body, hops + 1);
  for (const name of [...headers.keys()]) if (name.startsWith('content-')) headers.delete(name);
  return fetch(next, { ...options, method: 'GET', headers, body: undefined });
}

function responseOf(incoming: IncomingMessage, url: URL): Response {
  const headers = Object.entries(incoming.headersDistinct).flatMap(([name, values = []]) =>
    values.map((value): [string, string] => [name, value]),
  );
  const packing = incoming.headers['content-encoding'] ?? '';
  const unpack =
    packing === 'br' ? createBrotliDecompress : /^(gzip|deflate)$/.test(packing) && createUnzip;
  const content = unpack ? pipeline(incoming, unpack(), () => undefined) : incoming;
  // The constructor refuses a body beside some statuses, and takes no address.
  return Object.defineProperties(new Response(content as unknown as BodyInit, { headers }), {
    status: { value: incoming.statusCode },
    statusText: { value: incoming.statusMessage },
    ok: { value: Math.floor((incoming.statusCode ?? 0) / 100) === 2 },
    url: { value: url.href },
  });
}
