import { accepts, type JournalStore } from '../journal-store.ts';

const byStart = (a, b) => a.startedAt - b.startedAt || (a.id < b.id ? -1 : 1);

/** Keeps text, as a real store does, so that nothing is shared with the engine that wrote it. */
export class MemoryJournal implements JournalStore {
  private readonly runs = new Map();
  /** The accepted appends of each commit. */
  readonly commits = [];

  async commit(appends) {
    const accepted = appends.filter((each) => accepts(each, this.runs.get(each.runId)?.epoch));
    const texts = accepted.map(({ entries }) => JSON.stringify(entries));
    for (const { runId, epoch, summary } of accepted) {
      const run = this.runs.get(runId) ?? { epoch, segments: [] };
      run.segments.push(texts.shift());
      run.summary = structuredClone(summary ?? run.summary);
      this.runs.set(runId, run);
    }
    this.commits.push(accepted);
    return appends.filter((each) => !accepted.includes(each)).map(({ runId }) => runId);
  }

  async claim(runId) {
    const run = this.runs.get(runId);
    return run && ++run.epoch;
  }

  async read(runId) {
    return this.entries(runId);
  }

  async list(flow, limit) {
    const summaries = this.summaries().filter((summary) => summary.flow === flow);
    return summaries.reverse().slice(0, limit);
  }

  async unfinished() {
    return this.summaries().filter(({ endedAt }) => endedAt === undefined);
  }

  entries(runId) {
    return (this.runs.get(runId)?.segments ?? []).flatMap((text) => JSON.parse(text));
  }

  private summaries() {
    return [...this.runs.values()].map(({ summary }) => summary).sort(byStart);
  }
}
