import type { FileValue } from '../blobs/file.ts';
import type { ReadOptions } from '../tables/read/options.ts';
import type { Preview } from '../tables/read/preview.ts';

/** Previews a table on a thread of its own, so that no file can hold up the page. */
export function previewInWorker(file: FileValue, options: ReadOptions): Promise<Preview> {
  const worker = new Worker(new URL('./preview.worker.ts', import.meta.url), { type: 'module' });
  return new Promise<Preview>((resolve, reject) => {
    worker.onmessage = ({ data }: MessageEvent<Preview>) => resolve(data);
    worker.onerror = (event) => {
      event.preventDefault();
      reject(new Error('The file could not be previewed. Reload the app.'));
    };
    worker.postMessage({ file, options });
  }).finally(() => worker.terminate());
}
