import { cutIntoChunks, type ChunkStore } from './chunks.ts';
import { partsOf, type BlobContent } from './content.ts';
import { BlobError, checkWhole, hasCode } from './errors.ts';
import { sha256, toHex, type BlobId } from './hash.ts';
import { able, inventoryOf, recordsById } from './inventory.ts';
import { CHUNK_SIZE, encode, parseRecord, RECORD_VERSION, uploadKey } from './records.ts';
import { checkSize, type StoredBlob, type TransferOptions, type Write } from './writing.ts';

/*
 *   <id>.upload               when it expires. Without this record the others are left over.
 *   <id>.upload.part.<n>      the chunks of one part. It is written after them.
 *   <id>.upload.chunk.<hash>  bytes. They are the upload's own, so aborting it needs no marking.
 */

export interface UploadOptions {
  /** Of all parts together. With it, `complete` can tell that a last part is missing. */
  size?: number;
  /** Milliseconds until collection may delete it. Seven days if left out. */
  expiresIn?: number;
}

export interface UploadPart {
  /** From 1 to 10,000. */
  number: number;
  size: number;
}

/** A blob that arrives in parts. All of its state is in the store, so any process can go on with it. */
export interface Upload {
  /** For `resumeUpload`. */
  readonly id: string;
  readonly expiresAt: Date;
  /** Parts may have any size, and come in any order or at once. A number that comes again replaces. */
  putPart(number: number, content: BlobContent, options?: TransferOptions): Promise<UploadPart>;
  /** Those that have arrived whole, in order. */
  parts(): Promise<UploadPart[]>;
  /** Joins the parts, and gives what `put` would. If it fails, the upload stays open. */
  complete(options?: TransferOptions): Promise<StoredBlob>;
  abort(): Promise<void>;
}

/** @internal */
export interface UploadHost {
  chunks: ChunkStore;
  maxSize?: number;
  now: () => number;
  /** Holds the id until `work` has ended. */
  writing<T>(id: string, work: (write: Write) => Promise<T>): Promise<T>;
  put(content: BlobContent, options?: TransferOptions): Promise<StoredBlob>;
}

interface Session {
  expiresAt: number;
  size?: number;
}
type Part = UploadPart & { chunks: BlobId[] };

const MOST_PARTS = 10_000;
const WEEK = 7 * 86_400_000;

async function sessionOf(chunks: ChunkStore, id: string, now: number): Promise<Session> {
  const bytes = await chunks.get(uploadKey(id));
  const { expiresAt = -Infinity, size } = bytes ? parseRecord<Session>(bytes, id) : {};
  if (now < expiresAt) return { expiresAt, size };
  const state = bytes ? 'has expired' : 'was completed, aborted or never begun';
  throw new BlobError('NOT_FOUND', `The upload ${id.slice(0, 12)} ${state}. Begin a new one.`);
}

/** @internal */
export const isOpen = (chunks: ChunkStore, id: string, now: number) =>
  sessionOf(chunks, id, now).then(
    () => true,
    (error: unknown) => {
      if (hasCode(error, 'NOT_FOUND') || hasCode(error, 'DAMAGED')) return false;
      throw error;
    },
  );

/** @internal */
export async function beginUpload(host: UploadHost, { size, expiresIn = WEEK }: UploadOptions) {
  able(host.chunks, 'take uploads', 'list', 'delete');
  checkWhole('expiresIn', expiresIn, 1);
  checkWhole('The size', size ?? 0, 0);
  checkSize(size ?? 0, host.maxSize);
  const id = toHex(crypto.getRandomValues(new Uint8Array(32)));
  const session = { expiresAt: host.now() + expiresIn, size };
  const record = encode({ version: RECORD_VERSION, ...session });
  await host.writing(id, (write) => write(uploadKey(id), record));
  return uploadOf(host, id, session);
}

/** @internal */
export async function resumeUpload(host: UploadHost, id: BlobId): Promise<Upload> {
  return uploadOf(host, id, await sessionOf(host.chunks, id, host.now()));
}

/** @internal */
export async function listUploads(host: UploadHost): Promise<Upload[]> {
  const uploads = [];
  for await (const [id, records] of recordsById(host.chunks)) {
    if (records.has(uploadKey(id)) && (await isOpen(host.chunks, id, host.now())))
      uploads.push(await resumeUpload(host, id));
  }
  return uploads;
}

function uploadOf(host: UploadHost, id: string, { expiresAt, size: declared }: Session): Upload {
  const chunks = able(host.chunks, 'take uploads', 'list', 'delete');
  const partKey = (number: number | '') => `${uploadKey(id)}.part.${number}`;
  const chunkKey = (hash: string) => `${uploadKey(id)}.chunk.${hash}`;
  const check = () => sessionOf(chunks, id, host.now());
  const keys = async () =>
    [...(await inventoryOf(chunks, id)).values()].flatMap((of) => [...of.keys()]);

  async function readParts(): Promise<Part[]> {
    await check();
    const parts: Part[] = [];
    for (const key of await keys()) {
      const number = key.startsWith(partKey('')) && Number(key.slice(partKey('').length));
      const bytes = number && (await chunks.get(key));
      if (bytes) parts.push({ chunks: [], size: 0, ...parseRecord<Part>(bytes, id), number });
    }
    return parts.sort((a, b) => a.number - b.number);
  }

  async function* joined(parts: Part[]) {
    for (const { number, chunks: list } of parts) {
      for (const hash of list) {
        const bytes = await chunks.get(chunkKey(hash));
        if (bytes && (await sha256(bytes)) === hash) yield bytes;
        else throw new BlobError('DAMAGED', `Part ${number} is damaged. Put it again.`);
      }
    }
  }

  async function abort(): Promise<void> {
    await chunks.delete([uploadKey(id)]);
    await chunks.delete(await keys());
  }

  return {
    id,
    expiresAt: new Date(expiresAt),
    abort,
    parts: async () => (await readParts()).map(({ number, size }) => ({ number, size })),

    putPart: (number, content, { signal, onProgress } = {}) =>
      host.writing(id, async (write) => {
        checkWhole("A part's number", number, 1, MOST_PARTS);
        await check();
        const part = { version: RECORD_VERSION, size: 0, chunks: [] as BlobId[] };
        for await (const chunk of cutIntoChunks(partsOf(content), CHUNK_SIZE)) {
          signal?.throwIfAborted();
          checkSize((part.size += chunk.length), declared ?? host.maxSize);
          const hash = await sha256(chunk);
          await write(chunkKey(hash), chunk);
          part.chunks.push(hash);
          onProgress?.(part.size);
        }
        await write(partKey(number), encode(part));
        // It may have been aborted meanwhile.
        await check();
        return { number, size: part.size };
      }),

    complete: (options) =>
      host.writing(id, async () => {
        const parts = await readParts();
        checkComplete(parts, declared, host.maxSize);
        const blob = await host.put(joined(parts), options);
        await abort();
        return blob;
      }),
  };
}

function checkComplete(parts: UploadPart[], declared?: number, maxSize?: number): void {
  const gap = parts.length === 0 ? 0 : parts.findIndex(({ number }, at) => number !== at + 1);
  if (gap >= 0) throw new BlobError('INVALID', `Part ${gap + 1} is missing. Put it first.`);
  const size = parts.reduce((sum, part) => sum + part.size, 0);
  checkSize(size, maxSize);
  if (size === (declared ?? size)) return;
  throw new BlobError(
    'INVALID',
    `The parts have ${size} bytes, but the upload was begun for ${String(declared)}.`,
  );
}
