import { checkExpansion } from '../../blobs/archive-limits.ts';
import { concat } from '../../blobs/chunks.ts';
import { readFile, type FileValue } from '../../blobs/file.ts';
import type { Bytes } from '../../blobs/hash.ts';
import type { TableContext } from '../table.ts';

/** Small enough that what is parsed from one piece is collected as young garbage. */
const PIECE_BYTES = 64 * 1024;
/** A piece is inflated whole, and can grow a thousandfold. */
const PACKED_PIECE_BYTES = 16 * 1024;

/** Cuts bytes into pieces that take little time each, and stops when the signal aborts. */
export async function* inPieces<Piece extends Uint8Array>(
  source: AsyncIterable<Piece>,
  signal: AbortSignal,
  size = PIECE_BYTES,
): AsyncGenerator<Piece> {
  for await (const bytes of source) {
    for (let at = 0; at < bytes.length; at += size) {
      signal.throwIfAborted();
      yield bytes.subarray(at, at + size) as Piece;
    }
  }
}

export async function firstBytes(source: AsyncIterable<Uint8Array>, count: number): Promise<Bytes> {
  let head = new Uint8Array();
  for await (const bytes of source) {
    head = concat([head, bytes.subarray(0, count - head.length)]);
    if (head.length === count) break;
  }
  return head;
}

async function* gunzip(name: string, size: number, packed: AsyncIterable<Bytes>) {
  const { streamOf, written } = await import('../../blobs/archive-streams.ts');
  let failure: unknown;
  async function* watched() {
    try {
      yield* packed;
    } catch (error) {
      throw (failure = error);
    }
  }
  const unpacked = written((writable) =>
    (streamOf(watched()) as ReadableStream<Bytes>)
      .pipeThrough(new DecompressionStream('gzip'))
      .pipeTo(writable, { preventAbort: true })
      .catch((cause: unknown) => {
        const message = `"${name}" is compressed with gzip, but is damaged or incomplete. Get a new copy, or unpack it and choose the file inside.`;
        throw failure instanceof Error ? failure : new Error(message, { cause });
      }),
  );
  let expanded = 0;
  for await (const bytes of unpacked) {
    checkExpansion(name, size, (expanded += bytes.length));
    yield bytes;
  }
}

/** A file's bytes, unpacked if it is gzip. `pieces` may be called again, and reports its progress. */
export async function openBytes(file: FileValue, { blobs, signal, progress }: TableContext) {
  const [first, second] = await firstBytes(readFile(blobs, file), 2);
  const isGzipped = first === 0x1f && second === 0x8b;
  const total = 'size' in file ? file.size : undefined;

  async function* stored() {
    let done = 0;
    const size = isGzipped ? PACKED_PIECE_BYTES : PIECE_BYTES;
    for await (const bytes of inPieces(readFile(blobs, file), signal, size)) {
      progress({ done, total, unit: 'bytes' });
      done += bytes.length;
      yield bytes;
    }
  }
  const pieces = () =>
    isGzipped ? inPieces(gunzip(file.name, total ?? 0, stored()), signal) : stored();
  return { isGzipped, pieces };
}
