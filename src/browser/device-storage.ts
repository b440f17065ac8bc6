import * as Y from 'yjs';
import { BlobStore } from '../blobs/store.ts';
import { carryOutAndCollect, type Storage } from '../library/storage/free-space.ts';
import { beyond, type Deletion } from '../library/storage/retention.ts';
import type { FreedSpace, Retention } from '../library/storage/types.ts';
import type { Database } from './database.ts';
import { IdbChunks } from './idb-chunks.ts';
import { IdbJournal } from './idb-journal.ts';
import { IdbUpdateLog } from './idb-update-log.ts';
import { RUNS_CHANNEL, type News } from './run-protocol.ts';

const LIMITS = ['maxAge', 'maxRuns'] as const;

/** All that the workbench keeps in this browser. Any tab may free it, without the engine's help. */
export class DeviceStorage implements Storage {
  readonly journal: IdbJournal;
  readonly blobs: BlobStore;

  constructor(private readonly database: Database) {
    this.journal = new IdbJournal(database);
    this.blobs = new BlobStore(new IdbChunks(database));
  }

  readonly others = () => this.references();

  /** What would go under these limits, or as one of `also`. */
  async plan(retention: Retention, also?: string[]): Promise<Deletion> {
    const commands = await (await this.database.open()).getAll('commands');
    const spare = commands.flatMap(
      (each) => (each.type === 'start' && each.request.from?.run) || [],
    );
    return beyond(this, retention, { now: Date.now(), also, spare });
  }

  async free(deletion: Deletion = { runs: [], messagesBefore: 0 }): Promise<FreedSpace> {
    try {
      return await carryOutAndCollect(this, deletion);
    } finally {
      if (deletion.runs.length > 0) tell({ type: 'deleted', ids: deletion.runs });
    }
  }

  async setRetention(retention: Retention): Promise<void> {
    await this.database.write(['settings'], ({ store }) =>
      Promise.all(
        LIMITS.map((name) => {
          const limit = retention[name];
          return limit === undefined ? store.delete(name) : store.put(limit, name);
        }),
      ),
    );
    tell({ type: 'settings' });
  }

  /** Of every workspace's flows, with their history. */
  async documentBytes(): Promise<number> {
    let bytes = 0;
    for await (const updates of this.logs()) for (const { length } of updates) bytes += length;
    return bytes;
  }

  /** In the order in which a value moves: from a flow or its inputs into a command, and on into a run. */
  private async *references(): AsyncGenerator<string | Uint8Array> {
    for await (const updates of this.logs()) {
      // The log has what was overwritten, and the document has text that was typed in pieces.
      yield* updates;
      const doc = new Y.Doc();
      doc.transact(() => updates.forEach((update) => Y.applyUpdate(doc, update)));
      for (const name of [...doc.share.keys()]) yield JSON.stringify(doc.getMap(name));
    }
    const db = await this.database.open();
    for (const store of ['given', 'commands'] as const)
      yield JSON.stringify(await db.getAll(store));
  }

  private async *logs(): AsyncGenerator<Uint8Array[]> {
    for (const id of await (await this.database.open()).getAllKeys('workspaces')) {
      yield await new IdbUpdateLog(this.database, id).readNew();
    }
  }
}

/** On a channel of its own, so that this tab hears it too. */
function tell(news: News): void {
  const channel = new BroadcastChannel(RUNS_CHANNEL);
  channel.postMessage(news);
  channel.close();
}
