// Bundled and run as a process of its own, which calls these functions at its parent's word.
import { BlobStore } from '../../blobs/store.ts';
import { creation } from '../../engine/testing/journal-samples.ts';
import { DiskChunks } from '../disk-chunks.ts';
import { FileOwners } from '../file-owners.ts';
import { SqliteJournal } from '../sqlite-journal.ts';

const calls = {
  async create(source, runId) {
    const journal = new SqliteJournal(source);
    await journal.commit([creation(runId)]);
    journal.close();
  },

  async hold(folder, owner) {
    await new FileOwners(folder).hold(owner);
    // Nothing refers to the hold now, and it must last all the same.
    await new Promise(setImmediate);
    globalThis.gc();
    await new Promise(setImmediate);
  },

  async putAndHold(root, text) {
    return (await new BlobStore(new DiskChunks(root)).openHold().blobs.put(text)).id;
  },

  /** Owners come and go. Gives every wrong answer about them and about the `dead`. */
  async churn(folder, name, dead) {
    const owners = new FileOwners(folder);
    const wrong = [];
    for (const each of dead) {
      if (await owners.isAlive(each)) wrong.push(`${each} looked alive`);
      const end = await owners.hold(name + each);
      if (!(await owners.isAlive(name + each))) wrong.push(`${name + each} looked dead`);
      await end();
    }
    return wrong;
  },
};

process.on('message', ([name, ...parameters]) =>
  calls[name](...parameters).then(
    (value) => process.send({ value }),
    (error) => process.send({ error: error.stack }),
  ),
);
process.send({});
