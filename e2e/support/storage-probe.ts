// Bundled and put into a page, where it reaches the browser's stores without the app.
import * as idb from 'idb';
import { BlobStore } from '../../src/blobs/store.ts';
import { blobSuite } from '../../src/blobs/testing/blob-suite.ts';
import { Database } from '../../src/browser/database.ts';
import { IdbChunks } from '../../src/browser/idb-chunks.ts';
import { IdbJournal } from '../../src/browser/idb-journal.ts';
import { LockOwners } from '../../src/browser/lock-owners.ts';
import { creation } from '../../src/engine/testing/journal-samples.ts';
import { ownersSuite } from '../../src/engine/testing/owners-suite.ts';
import { journalSuite } from '../../src/engine/testing/journal-suite.ts';

export { creation, Database, idb, IdbJournal, LockOwners };

export const checkJournal = (title) =>
  journalSuite[title](() => new IdbJournal(new Database(title)));
export const checkBlobs = (title) => blobSuite[title](() => new IdbChunks(new Database(title)));
export const checkOwners = (title) => ownersSuite[title](() => new LockOwners());

const database = new Database('kept');
const journal = new IdbJournal(database);
const blobs = new BlobStore(new IdbChunks(database));

/** Stores a value as a blob, and commits an entry that refers to it. */
export async function write(value) {
  const { id, size } = await blobs.putJson(value);
  const entries = [{ type: 'step.recovered', step: 'a', output: { blob: id, size }, at: 0 }];
  await journal.commit([{ ...creation('run'), entries }]);
}

export async function read() {
  const [{ output }] = await journal.read('run');
  return blobs.json(output.blob);
}
