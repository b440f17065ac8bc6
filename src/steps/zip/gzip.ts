import { checkExpansion } from '../../blobs/archive-limits.ts';
import { written } from '../../blobs/archive-streams.ts';
import type { FileValue } from '../../blobs/file.ts';
import type { TableContext } from '../../tables/table.ts';
import { readWatched } from '../file/watched.ts';

const PIECE = 32 * 1024;

/** Each piece is written only once the last has been taken, which Node's own piping neglects. */
function through(codec: GenericTransformStream, file: FileValue, context: TableContext) {
  async function feed() {
    const writer = codec.writable.getWriter();
    for await (const bytes of readWatched(file, context))
      for (let at = 0; at < bytes.length; at += PIECE)
        await writer.write(bytes.slice(at, at + PIECE));
    await writer.close();
  }
  return written((writable) => Promise.all([feed(), codec.readable.pipeTo(writable)]));
}

export async function* gzip(file: FileValue, context: TableContext) {
  yield* through(new CompressionStream('gzip'), file, context);
}

export async function* gunzip(file: FileValue & { size: number }, context: TableContext) {
  async function* inflate() {
    try {
      yield* through(new DecompressionStream('gzip'), file, context);
    } catch (cause) {
      // What the store or a cancel throws says more than this.
      if (!(cause instanceof TypeError || 'errno' in Object(cause))) throw cause;
      throw new Error(
        `"${file.name}" is damaged or incomplete, or is several gzip files joined. Get a new copy.`,
        { cause },
      );
    }
  }
  let size = 0;
  for await (const part of inflate()) {
    checkExpansion(file.name, file.size, (size += part.length));
    yield part;
  }
}
