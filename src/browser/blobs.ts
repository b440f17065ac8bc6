// 'millrace/blobs' in a browser. It has the same names as in Node, whose types serve both.
import { BlobError } from '../blobs/errors.ts';
import { Database } from './database.ts';
import { IdbChunks } from './idb-chunks.ts';

export * from '../blobs/index.ts';

export class IndexedDBChunks extends IdbChunks {
  constructor(name: string) {
    // The default would be the workbench's own database.
    if (!name) throw new BlobError('INVALID', 'IndexedDBChunks needs the name of a database.');
    super(new Database(name));
  }

  close(): Promise<void> {
    return this.database.close();
  }
}

export function DiskChunks(): never {
  throw new BlobError('UNSUPPORTED', 'DiskChunks needs Node. Use IndexedDBChunks.');
}
