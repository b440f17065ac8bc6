export type { ChunkStore } from '../../blobs/chunks.ts';
export {
  accepts as acceptsAppend,
  type Append,
  type JournalStore,
  type Message,
  type MessageQuery,
  type Owners,
  type PostedMessage,
  type RunQuery,
  type RunRecord,
  type RunSummary,
} from '../../engine/journal-store.ts';
export type { Entry as JournalEntry } from '../../engine/journal.ts';
export { JournalStorageAdapter } from './adapter.ts';
export { MemoryStorageAdapter } from './memory.ts';
export type * from './types.ts';
