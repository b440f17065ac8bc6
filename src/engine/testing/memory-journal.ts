import { MemoryJournal as PlainJournal } from '../memory-journal.ts';

/** A journal in memory that a test can look into. */
export class MemoryJournal extends PlainJournal {
  /** The accepted appends of each commit. */
  readonly commits = [];

  override async commit(appends) {
    const refused = await super.commit(appends);
    this.commits.push(appends.filter(({ runId }) => !refused.includes(runId)));
    return refused;
  }

  override entries(runId) {
    return super.entries(runId);
  }
}
