import type { IDBPDatabase } from 'idb';
import type { RunQuery, RunSummary } from '../engine/journal-store.ts';
import type { RunStatus } from '../engine/journal.ts';
import { inOrder, pageOf } from '../engine/run-query.ts';
import type { Schema } from './database.ts';

const HAS_ENDED: Record<RunStatus, boolean> = {
  queued: false,
  running: false,
  waiting: false,
  paused: false,
  succeeded: true,
  failed: true,
  cancelled: true,
};
const STATUSES = Object.keys(HAS_ENDED) as RunStatus[];
export const UNFINISHED = STATUSES.filter((status) => !HAS_ENDED[status]);

/** The runs that a query may match, as ranges of one index: one for each status, in order of start. */
export class RunSelection {
  private readonly index;
  private readonly ranges: IDBKeyRange[];

  constructor(
    db: IDBPDatabase<Schema>,
    private readonly query: RunQuery,
  ) {
    const { flow, parent, statuses = STATUSES } = query;
    const name = parent !== undefined ? 'parent' : flow !== undefined ? 'flow' : 'status';
    const head = [parent ?? flow].filter((each) => each !== undefined);
    this.index = db.transaction('runs').store.index(name);
    this.ranges = [...new Set(statuses)].map((status) =>
      IDBKeyRange.bound([...head, status, -Infinity], [...head, status, Infinity]),
    );
  }

  async pageAndTotal(): Promise<{ items: RunSummary[]; total: number }> {
    const { flow, parent, orderBy = 'startedAt', limit } = this.query;
    const isIndexed = orderBy === 'startedAt' && (flow === undefined || parent === undefined);
    if (isIndexed && limit !== Infinity) {
      const counts = Promise.all(this.ranges.map((range) => this.index.count(range)));
      const [items, sizes] = await Promise.all([this.page(), counts]);
      return { items, total: sizes.reduce((sum, size) => sum + size, 0) };
    }
    const runs = await Promise.all(this.ranges.map((range) => this.index.getAll(range)));
    return pageOf(
      runs.flat().map(({ summary }) => summary),
      this.query,
    );
  }

  /** Merges the ranges, and reads none beyond the page. Only for a query that the index answers. */
  async page(): Promise<RunSummary[]> {
    const { ascending, limit, offset = 0 } = this.query;
    const compare = inOrder({ ascending });
    const opened = await Promise.all(
      this.ranges.map((range) => this.index.openCursor(range, ascending ? 'next' : 'prev')),
    );
    const cursors = opened.filter((cursor) => cursor !== null);
    const summaries = [];
    while (summaries.length < offset + limit) {
      const first = cursors.sort((a, b) => compare(a.value.summary, b.value.summary)).shift();
      if (!first) break;
      summaries.push(first.value.summary);
      const next = await first.continue();
      if (next) cursors.push(next);
    }
    return summaries.slice(offset);
  }
}
