import { describe, it } from 'vitest';
import { journalSuite } from './testing/journal-suite.ts';
import { MemoryJournal } from './testing/memory-journal.ts';

describe('a journal in memory', () => {
  it.each(Object.entries(journalSuite))('%s', (_, check) => {
    const journal = new MemoryJournal();
    return check(() => journal);
  });
});
