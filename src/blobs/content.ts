import { BlobError } from './errors.ts';

/** Text is stored as UTF-8. A Node stream is an async iterable. */
export type BlobContent =
  string | Uint8Array | Blob | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>;

/** Safari cannot iterate a stream by itself. @internal */
export async function* iterate(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    reader.cancel().catch(() => undefined);
  }
}

/** @internal */
export function partsOf(content: BlobContent): Uint8Array[] | AsyncIterable<Uint8Array> {
  if (typeof content === 'string') return [new TextEncoder().encode(content)];
  if (content instanceof Uint8Array) return [content];
  if (content instanceof Blob) return iterate(content.stream());
  if (content instanceof ReadableStream) return copies(iterate(content));
  if (Symbol.asyncIterator in Object(content)) return copies(content);
  throw new BlobError(
    'INVALID',
    `This needs text, bytes, a Blob or a stream of bytes, and was given ${kindOf(content)}.`,
  );
}

const kindOf = (value: unknown) => (value === null ? 'null' : `a value of type ${typeof value}`);

/** A source may fill the same buffer again while its last part waits for the rest of a chunk. */
async function* copies(parts: AsyncIterable<unknown>): AsyncGenerator<Uint8Array> {
  for await (const part of parts) {
    // A Node stream with an encoding gives text, which would be stored as zeros.
    if (!(part instanceof Uint8Array)) {
      throw new BlobError(
        'INVALID',
        `This needs a stream of bytes, and was given ${kindOf(part)}.`,
      );
    }
    yield new Uint8Array(part);
  }
}
