import { realpath } from 'node:fs/promises';
import type { RunSummary } from '../../engine/journal-store.ts';
import type { RunStatus } from '../../engine/journal.ts';
import type { Ports } from '../../engine/ports.ts';
import { formatDuration } from '../../flow/duration.ts';
import { print, printJson, tell } from './exit.ts';
import { hasStore, isAttended, withStore, type StoreOptions } from './store.ts';
import { columns, timeText } from './text.ts';

interface ListOptions extends StoreOptions {
  status?: RunStatus[];
  flow?: string;
  parent?: string;
  limit: number;
  json?: boolean;
}

export type ListedRun = RunSummary & { attended: boolean };

export const listed = async (ports: Ports, run: RunSummary): Promise<ListedRun> => ({
  ...run,
  attended: run.endedAt === undefined && (await isAttended(ports, run.id)),
});

/** The journal of a run that was killed still says that it is running. */
export const standing = ({ status, endedAt, attended }: ListedRun) =>
  endedAt === undefined && !attended ? `${status}, no process` : status;

export function runRows(runs: ListedRun[]): string[] {
  const rows = runs.map((run) => {
    const { id, flow, startedAt, admittedAt = startedAt, endedAt } = run;
    const took = endedAt === undefined ? '' : formatDuration(endedAt - admittedAt);
    return [id, standing(run), timeText(startedAt), took, flow];
  });
  return columns([['ID', 'STATUS', 'STARTED', 'TOOK', 'FLOW'], ...rows]);
}

/** A flow with no name is listed by its file's real path, which nobody wants to type out. */
async function keyOf(flow: string | undefined, { journal }: Ports) {
  if (flow === undefined || (await journal.query({ flow, limit: 1 })).total > 0) return flow;
  return realpath(flow).catch(() => flow);
}

export async function list(options: ListOptions): Promise<void> {
  const { status: statuses, flow, parent, limit, json, data } = options;
  let runs: ListedRun[] = [];
  let total = 0;
  if (hasStore(options)) {
    await withStore(options, async (ports) => {
      const page = await ports.journal.query({
        statuses,
        flow: await keyOf(flow, ports),
        parent,
        limit,
      });
      runs = await Promise.all(page.items.map((run) => listed(ports, run)));
      ({ total } = page);
    });
  }
  if (json) printJson(runs);
  else if (runs.length > 0) print(runRows(runs).join('\n'));
  else tell(`There are no ${(statuses ?? flow ?? parent) ? 'such ' : ''}runs in ${data}.`);
  if (total > runs.length) tell(`These are ${runs.length} of ${total}. For more, raise --limit.`);
}
