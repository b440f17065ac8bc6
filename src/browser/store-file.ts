import type { BlobStore } from '../blobs/store.ts';
import type { StoredBlob, TransferOptions } from '../blobs/writing.ts';

export type StoringNews = { done: number } | { blob: StoredBlob } | { error: string };

/** A smaller file is stored before a worker has started. */
const LARGE = 4_000_000;

/**
 * Copies a file into storage, and holds it until `use` has ended. A large one goes through a
 * worker: an idle page seldom collects garbage, and would keep some 50 MB of spent buffers.
 */
export async function withStoredFile(
  blobs: BlobStore,
  file: File,
  options: Required<TransferOptions>,
  use: (blob: StoredBlob) => Promise<void>,
): Promise<void> {
  if (file.size < LARGE) return blobs.holding(async (held) => use(await held.put(file, options)));

  const worker = new Worker(new URL('./store-file.worker.ts', import.meta.url), { type: 'module' });
  options.signal.addEventListener('abort', () => worker.postMessage('cancel'));
  return new Promise<StoredBlob>((resolve, reject) => {
    worker.onmessage = ({ data }: MessageEvent<StoringNews>) => {
      if ('done' in data) options.onProgress(data.done);
      else if ('blob' in data) resolve(data.blob);
      else reject(new Error(data.error));
    };
    worker.onerror = (event) => {
      event.preventDefault();
      reject(new Error('Reload the app, and choose it again.'));
    };
    worker.postMessage(file);
  })
    .then(use)
    .finally(() => worker.terminate());
}
