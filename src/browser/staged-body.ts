import type { StreamedBody } from '../steps/http/streamed-body.ts';

/*
 * Only HTTP/2 takes a stream, and Chromium holds a Blob of bytes in memory. A Blob that is made of
 * a file is read as it is sent, so a large body is first copied to the origin's private files.
 */

const PREFIX = 'millrace-upload-';
/** Shorter parts stay in memory, so a form's fields, which may hold a secret, reach no disk. */
const LEAST_STAGED = 64 * 1024;

/** Removes the copies that a crash left. One that is in use has the Web Lock of its name. */
export async function sweepUploads(): Promise<void> {
  const folder = await navigator.storage.getDirectory();
  for await (const name of folder.keys()) {
    if (!name.startsWith(PREFIX)) continue;
    await navigator.locks.request(name, { ifAvailable: true }, async (lock) => {
      if (lock) await folder.removeEntry(name, { recursive: true });
    });
  }
}

/** Undefined where there are no private files, or a copy would crowd out the journal. */
async function folderFor(size: number): Promise<FileSystemDirectoryHandle | undefined> {
  try {
    await sweepUploads();
    const { quota = 0, usage = 0 } = await navigator.storage.estimate();
    return quota - usage > 2 * size ? await navigator.storage.getDirectory() : undefined;
  } catch {
    return undefined;
  }
}

async function inMemory(body: StreamedBody, signal?: AbortSignal | null): Promise<Blob> {
  const parts: Blob[] = [];
  for await (const bytes of body) {
    signal?.throwIfAborted();
    parts.push(new Blob([bytes]));
  }
  return new Blob(parts);
}

async function inFile(
  body: StreamedBody,
  handle: FileSystemFileHandle,
  signal?: AbortSignal | null,
): Promise<Blob> {
  const parts: ((file: File) => BlobPart)[] = [];
  const writer = await handle.createWritable();
  let written = 0;
  try {
    for await (const bytes of body) {
      signal?.throwIfAborted();
      if (bytes.length < LEAST_STAGED) {
        const copy = bytes.slice();
        parts.push(() => copy);
      } else {
        const [start, end] = [written, (written += bytes.length)];
        await writer.write(bytes);
        parts.push(sliceOf(start, end));
      }
    }
    await writer.close();
  } catch (error) {
    await writer.abort().catch(() => undefined);
    throw error;
  }
  const file = await handle.getFile();
  return new Blob(parts.map((part) => part(file)));
}

/** Apart from the loop, so that it holds on to none of the bytes. */
const sliceOf = (start: number, end: number) => (file: File) => file.slice(start, end);

/** Calls `send` with the body as a Blob, which can be read until that has settled. */
export async function withBlobOf(
  body: StreamedBody,
  signal: AbortSignal | null | undefined,
  send: (blob: Blob) => Promise<Response>,
): Promise<Response> {
  const folder = await folderFor(body.size);
  if (!folder) return send(await inMemory(body, signal));
  const name = PREFIX + crypto.randomUUID();
  return navigator.locks.request(name, async () => {
    try {
      const blob = await folder
        // A folder of its own, to hold what the browser keeps beside a file that is being written.
        .getDirectoryHandle(name, { create: true })
        .then((own) => own.getFileHandle('body', { create: true }))
        .then((handle) => inFile(body, handle, signal))
        // Such as a disk that is fuller than its quota said.
        .catch(() => inMemory(body, signal));
      return await send(blob);
    } finally {
      await folder.removeEntry(name, { recursive: true }).catch(() => undefined);
    }
  });
}
