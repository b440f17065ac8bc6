import { MemoryChunks } from '../../blobs/memory-chunks.ts';
import { MemoryJournal, MemoryOwners } from '../../engine/memory-journal.ts';
import { JournalStorageAdapter, statsOf } from './adapter.ts';
import type { StorageStats } from './types.ts';

/** Keeps runs for as long as this object lasts. Several engines may share it. */
export class MemoryStorageAdapter extends JournalStorageAdapter {
  private readonly journal: MemoryJournal;
  private readonly chunks: MemoryChunks;

  constructor() {
    const [journal, chunks] = [new MemoryJournal(), new MemoryChunks()];
    super({ journal, chunks, owners: new MemoryOwners() });
    this.journal = journal;
    this.chunks = chunks;
  }

  /** Forgets every run, event and file. */
  clear(): void {
    this.journal.clear();
    this.chunks.records.clear();
  }

  getStats(): StorageStats {
    return statsOf(this.journal.journals());
  }
}
