import type { RunQuery } from '../../engine/journal-store.ts';
import type { RunStatus as JournalStatus } from '../../engine/journal.ts';
import type { RunState } from '../../engine/run-state.ts';
import { withoutUndefined } from '../../flow/json.ts';
import type { RunStatus } from '../types.ts';
import { checkChoice, checkPage } from './paging.ts';
import type { RunReader } from './reader.ts';
import type { ListRunsOptions, WorkflowRunRecord } from './types.ts';

const STATUSES: Record<JournalStatus, RunStatus> = {
  queued: 'queued',
  running: 'running',
  waiting: 'running',
  paused: 'running',
  succeeded: 'succeeded',
  failed: 'failed',
  cancelled: 'canceled',
};

const ORDERS = { createdAt: 'startedAt', startedAt: 'admittedAt', finishedAt: 'endedAt' } as const;

export const dateOf = (time: number | undefined) =>
  time === undefined ? undefined : new Date(time);

export async function runRecordOf(run: RunState, reader: RunReader): Promise<WorkflowRunRecord> {
  const { id, header, status } = run;
  const context = await reader.results(run);
  return withoutUndefined({
    id,
    kind: header.flow,
    status: STATUSES[status],
    state: status === 'cancelled' ? 'canceled' : status,
    parentRunId: header.parent?.run,
    input: (await reader.given(run)).input,
    context,
    output: (await reader.output(run, context)) as WorkflowRunRecord['output'],
    error: await reader.runError(run),
    metadata: header.metadata ?? {},
    priority: header.priority ?? 0,
    timeoutMs: header.timeout,
    variant: header.variant,
    from: header.from,
    createdAt: new Date(run.startedAt),
    startedAt: dateOf(run.admittedAt),
    finishedAt: dateOf(run.endedAt),
  });
}

export function queryOf(options: ListRunsOptions): RunQuery {
  const { kind, status, parentRunId, orderBy = 'createdAt', orderDirection = 'desc' } = options;
  const wanted = status === undefined ? undefined : [status].flat();
  for (const each of wanted ?? []) checkChoice('status', each, Object.values(STATUSES));
  checkChoice('orderBy', orderBy, Object.keys(ORDERS));
  checkChoice('orderDirection', orderDirection, ['asc', 'desc']);
  const all = Object.keys(STATUSES) as JournalStatus[];
  return {
    flow: kind,
    statuses: wanted && all.filter((each) => wanted.includes(STATUSES[each])),
    parent: parentRunId,
    orderBy: ORDERS[orderBy],
    ascending: orderDirection === 'asc',
    ...checkPage(options, 50),
  };
}
