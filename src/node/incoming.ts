import type { IncomingMessage } from 'node:http';
import { pipeline, Readable } from 'node:stream';
import { createBrotliDecompress, createInflateRaw, createUnzip } from 'node:zlib';

const BODILESS = [204, 205, 304];

/** Unlike a stream of `zlib` by itself, it takes an empty body, and deflate without its header. */
async function* unpacked(source: AsyncIterable<Uint8Array>, coding: string) {
  const rest = source[Symbol.asyncIterator]();
  const first = await rest.next();
  if (first.done) return;
  const isRaw = coding === 'deflate' && ((first.value[0] ?? 0) & 0x0f) !== 8;
  const unpacker = (
    coding === 'br' ? createBrotliDecompress : isRaw ? createInflateRaw : createUnzip
  )();
  const whole = Readable.from(
    (async function* () {
      yield first.value;
      yield* { [Symbol.asyncIterator]: () => rest };
    })(),
  );
  yield* pipeline(whole, unpacker, () => undefined) as AsyncIterable<Uint8Array>;
}

function bodyOf(incoming: IncomingMessage): ReadableStream<Uint8Array> {
  const codings = incoming.headers['content-encoding']?.toLowerCase().split(/\s*,\s*/) ?? [];
  const isKnown = codings.every((coding) => /^((x-)?gzip|deflate|br)$/.test(coding));
  const content = (isKnown ? codings : []).reduceRight<AsyncIterable<Uint8Array>>(
    unpacked,
    incoming,
  );
  const parts = content[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      const next = await parts.next().catch((error: unknown) => {
        // Node's word for that is "aborted".
        throw error === incoming.errored
          ? new Error('the connection broke.', { cause: error })
          : error;
      });
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
    cancel: () => void incoming.destroy(),
  });
}

export function responseOf(incoming: IncomingMessage, method: string, url: URL): Response {
  const { statusCode: status = 0, statusMessage } = incoming;
  const headers = Object.entries(incoming.headersDistinct).flatMap(([name, values = []]) =>
    values.map((value): [string, string] => [name, value]),
  );
  const hasBody = method !== 'HEAD' && !BODILESS.includes(status);
  if (!hasBody) incoming.resume();
  // The constructor takes no address, and refuses some statuses that servers send.
  return Object.defineProperties(new Response(hasBody ? bodyOf(incoming) : null, { headers }), {
    status: { value: status },
    statusText: { value: statusMessage },
    ok: { value: status >= 200 && status < 300 },
    url: { value: url.href },
  });
}
