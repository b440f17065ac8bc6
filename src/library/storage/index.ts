export type { ChunkStore } from '../../blobs/chunks.ts';
export {
  accepts as acceptsAppend,
  type Append as JournalAppend,
  type JournalStore,
  type Message as JournalMessage,
  type MessageQuery as JournalMessageQuery,
  type Owners,
  type PostedMessage as JournalPostedMessage,
  type RunQuery as JournalRunQuery,
  type RunRecord as JournalRunRecord,
  type RunSummary as JournalRunSummary,
} from '../../engine/journal-store.ts';
export type { Entry as JournalEntry } from '../../engine/journal.ts';
export { JournalStorageAdapter } from './adapter.ts';
export { MemoryStorageAdapter } from './memory.ts';
export type * from './types.ts';
