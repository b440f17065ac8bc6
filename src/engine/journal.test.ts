import { describe, expect, it } from 'vitest';
import { MemoryJournal, MemoryOwners } from './memory-journal.ts';
import { addition, creation, entry } from './testing/journal-samples.ts';
import { journalSuite } from './testing/journal-suite.ts';
import { ownersSuite } from './testing/owners-suite.ts';

describe('a journal in memory', () => {
  it.each(Object.entries(journalSuite))('%s', (_, check) => {
    const journal = new MemoryJournal();
    return check(() => journal);
  });

  it('gives every journal without a promise', async () => {
    const journal = new MemoryJournal();
    await journal.commit([creation('a'), creation('b'), addition('a', 1, ['more'])]);
    expect([...journal.journals()]).toEqual([['a', 'more'].map(entry), [entry('b')]]);
  });

  it('forgets everything when it is cleared, but the count of its messages', async () => {
    const journal = new MemoryJournal();
    const message = { id: 'm', topic: 'topic', at: 0, body: null };
    await journal.commit([creation('a')]);
    await journal.post(message);
    journal.clear();
    expect([...journal.journals(), ...(await journal.list('flow', 1))]).toEqual([]);
    expect(await journal.read('a')).toEqual([]);
    await journal.post(message);
    expect(await journal.messages({ after: 0 })).toEqual([{ ...message, seq: 2 }]);
  });
});

describe('owners in memory', () => {
  it.each(Object.entries(ownersSuite))('%s', (_, check) => {
    const owners = new MemoryOwners();
    return check(() => owners);
  });
});
