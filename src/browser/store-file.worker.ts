import { BlobStore } from '../blobs/store.ts';
import { messageOf } from '../flow/errors.ts';
import { Database } from './database.ts';
import { IdbChunks } from './idb-chunks.ts';
import type { StoringNews } from './store-file.ts';

const blobs = new BlobStore(new IdbChunks(new Database()));
const stop = new AbortController();
const tell = (news: StoringNews) => postMessage(news);

onmessage = ({ data }: MessageEvent<File | 'cancel'>) => {
  if (data === 'cancel') {
    stop.abort();
    return;
  }
  blobs
    .holding(async (held) => {
      const onProgress = (done: number) => tell({ done });
      tell({ blob: await held.put(data, { signal: stop.signal, onProgress }) });
      // The hold ends with the worker, once the page has a record that refers to the blob.
      await new Promise(() => undefined);
    })
    .catch((error: unknown) => tell({ error: messageOf(error) }));
};
