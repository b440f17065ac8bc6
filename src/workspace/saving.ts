import * as Y from 'yjs';
import { Abort } from '../engine/abort.ts';
import { Persistence } from '../engine/persistence.ts';
import type { Clock } from '../engine/ports.ts';
import { messageOf } from '../flow/errors.ts';

/** Where one workspace's updates are kept. Several tabs may use it at once. */
export interface UpdateLog {
  /** Resolves once the update is durable. */
  append(update: Uint8Array): Promise<void>;
  /** What anyone has appended since this object last read. */
  readNew(): Promise<Uint8Array[]>;
  /** Replaces the whole log with one update, atomically. */
  compact(merge: (updates: Uint8Array[]) => Uint8Array): Promise<void>;
}

export type SaveStatus = { is: 'saved' | 'saving' } | { is: 'failed'; cause: string };

const COMPACT_AFTER = 300;

/** Going through a document drops the content of deleted items, which `mergeUpdates` keeps. */
function snapshotOf(updates: Uint8Array[]): Uint8Array {
  const doc = new Y.Doc();
  doc.transact(() => updates.forEach((update) => Y.applyUpdate(doc, update)));
  return Y.encodeStateAsUpdate(doc);
}

/** Keeps a document and its log equal. "Saved" means that the log has acknowledged every edit. */
export class Saver {
  status: SaveStatus = { is: 'saved' };
  private unsaved: Uint8Array[] = [];
  private saving: Promise<void> | undefined;
  private records = 0;
  private readonly persistence: Persistence;

  constructor(
    private readonly doc: Y.Doc,
    private readonly log: UpdateLog,
    clock: Clock,
    private readonly onStatus: (status: SaveStatus) => void,
  ) {
    // Never closed: edits keep trying to reach storage even after their workspace is left.
    this.persistence = new Persistence(clock, new Abort(), (error) =>
      this.report(
        error === undefined ? { is: 'saving' } : { is: 'failed', cause: messageOf(error) },
      ),
    );
    doc.on('update', (update: Uint8Array, origin: unknown) => {
      if (origin === this) return;
      this.unsaved.push(update);
      this.saving ??= this.save();
    });
  }

  /** Takes in what the log holds: all of it at first, and later what other tabs have added. */
  async load(): Promise<void> {
    const updates = await this.log.readNew();
    this.records += updates.length;
    this.doc.transact(() => updates.forEach((update) => Y.applyUpdate(this.doc, update)), this);
  }

  async saved(): Promise<void> {
    await this.saving;
  }

  private async save(): Promise<void> {
    this.report({ is: 'saving' });
    while (this.unsaved.length > 0) {
      const update = Y.mergeUpdates(this.unsaved);
      this.unsaved = [];
      await this.persistence.insist(() => this.log.append(update));
      if (++this.records > COMPACT_AFTER) {
        this.records = 0;
        // The log is whole without this, and it is tried again later.
        await this.log.compact(snapshotOf).catch(() => undefined);
      }
    }
    this.saving = undefined;
    this.report({ is: 'saved' });
  }

  private report(status: SaveStatus): void {
    this.status = status;
    this.onStatus(status);
  }
}
