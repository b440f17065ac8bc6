// Bundled and put into a page, where it reaches the browser's stores without the app.
import { BlobStore } from '../../src/blobs/store.ts';
import { Database } from '../../src/browser/database.ts';
import { IdbChunks } from '../../src/browser/idb-chunks.ts';
import { IdbJournal } from '../../src/browser/idb-journal.ts';
import { journalSuite } from '../../src/engine/testing/journal-suite.ts';

export const check = (title) => journalSuite[title](() => new IdbJournal(new Database(title)));

const database = new Database('kept');
const journal = new IdbJournal(database);
const blobs = new BlobStore(new IdbChunks(database));

/** Stores a value as a blob, and commits an entry that refers to it. */
export async function write(value) {
  const { id, size } = await blobs.putJson(value);
  const entries = [{ type: 'step.recovered', step: 'a', output: { blob: id, size }, at: 0 }];
  await journal.commit([{ runId: 'run', epoch: 1, from: 0, entries }]);
}

export async function read() {
  const [{ output }] = await journal.read('run');
  return blobs.json(output.blob);
}
