import type { Bytes } from '../blobs/hash.ts';

/** The browser keeps a Blob in memory, so anything larger goes straight to the disk. */
const LARGEST_BLOB = 32_000_000;

/** Hands bytes to the browser to save. As an octet stream, they can never run as a page of ours. */
export async function download(name: string, parts: AsyncIterable<Bytes> | string[], size = 0) {
  if (size > LARGEST_BLOB && !Array.isArray(parts)) {
    const { streamToDisk } = await import('./stream-to-disk.ts');
    if (await streamToDisk(name, parts, size)) return;
  }
  const blobs = [];
  // A Blob for each part lets the browser move them out of the tab's memory.
  for await (const part of parts) blobs.push(new Blob([part]));
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob(blobs, { type: 'application/octet-stream' }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
