// The one ZIP reader and writer. It is heavy: load it with `await import()`.
export { ARCHIVE_LIMITS } from './archive-limits.ts';
export { openArchive, type Archive, type ArchiveEntry } from './archive-reader.ts';
export { writeArchive, type NewEntry } from './archive-writer.ts';
