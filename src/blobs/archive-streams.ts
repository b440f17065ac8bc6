import { configure } from '@zip.js/zip.js/lib/zip-core-native.js';
import { iterate } from './content.ts';
import type { Bytes } from './hash.ts';

export { Reader, ZipReader, ZipWriter } from '@zip.js/zip.js/lib/zip-core-native.js';

configure({
  useWebWorkers: false,
  // Otherwise entries queue for a codec, and one that waits for its consumer holds up the rest.
  maxWorkers: Number.MAX_SAFE_INTEGER,
  // A piece is inflated whole, and can grow a thousandfold.
  chunkSize: 32 * 1024,
});

/** What `produce` writes. It is held back while nobody reads, and stopped when the reader leaves. */
export async function* written(
  produce: (writable: WritableStream<Uint8Array>) => Promise<unknown>,
): AsyncGenerator<Bytes> {
  let fail!: (error: unknown) => void;
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>({
    start: (controller) => {
      fail = (error) => controller.error(error);
    },
  });
  const produced = produce(writable);
  produced.catch(fail);
  yield* iterate(readable) as AsyncGenerator<Bytes>;
  await produced;
}

/** Safari and Chromium have no `ReadableStream.from`. */
export function streamOf(source: AsyncIterable<Uint8Array> | Iterable<Uint8Array>) {
  const parts = (async function* () {
    yield* source;
  })();
  return new ReadableStream<Uint8Array>({
    async pull(controller) {
      const next = await parts.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
    async cancel() {
      await parts.return();
    },
  });
}
