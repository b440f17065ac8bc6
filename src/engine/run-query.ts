import type { RunQuery, RunSummary } from './journal-store.ts';

type Order = Pick<RunQuery, 'orderBy' | 'ascending'>;

const compare = <T>(a: T, b: T) => Number(a > b) - Number(a < b);

/** Compares runs as a query orders them. */
export function inOrder({ orderBy = 'startedAt', ascending }: Order) {
  return (a: RunSummary, b: RunSummary): number =>
    (ascending ? 1 : -1) *
    (compare(a[orderBy] ?? -Infinity, b[orderBy] ?? -Infinity) || compare(a.id, b.id));
}

export const oldestFirst = inOrder({ ascending: true });

/** Answers a query without an index, from runs that include all those that match. */
export function pageOf(
  runs: RunSummary[],
  query: RunQuery,
): { items: RunSummary[]; total: number } {
  const { flow, statuses, parent, limit, offset = 0 } = query;
  const matches = runs.filter(
    (run) =>
      (flow === undefined || run.flow === flow) &&
      (parent === undefined || run.parent === parent) &&
      (statuses?.includes(run.status) ?? true),
  );
  const items = matches.sort(inOrder(query)).slice(offset, offset + limit);
  return { items, total: matches.length };
}
