import type { FileValue } from '../blobs/file.ts';
import { BlobStore } from '../blobs/store.ts';
import type { ReadOptions } from '../tables/read/options.ts';
import { previewTable } from '../tables/read/preview.ts';
import { Database } from './database.ts';
import { IdbChunks } from './idb-chunks.ts';

const blobs = new BlobStore(new IdbChunks(new Database()));

onmessage = async ({ data }: MessageEvent<{ file: FileValue; options: ReadOptions }>) =>
  postMessage(await previewTable(data.file, data.options, blobs));
