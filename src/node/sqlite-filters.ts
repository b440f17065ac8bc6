import type { MessageQuery, RunQuery } from '../engine/journal-store.ts';
import { key, type SqlValue } from './sqlite-connection.ts';

const TIMES = { startedAt: 'started_at', admittedAt: 'admitted_at', endedAt: 'ended_at' };

/** Joins those conditions that have a value for their parameter. */
function where(conditions: Record<string, SqlValue>): { sql: string; values: SqlValue[] } {
  const given = Object.entries(conditions).filter(([, value]) => value !== null);
  return {
    sql: given.length > 0 ? `WHERE ${given.map(([sql]) => sql).join(' AND ')}` : '',
    values: given.map(([, value]) => value),
  };
}

export const whereRuns = ({ flow, parent, statuses }: RunQuery) =>
  where({
    'flow = ?': key(flow),
    'parent = ?': key(parent),
    'status IN (SELECT value FROM json_each(?))': statuses ? JSON.stringify(statuses) : null,
  });

export const whereMessages = ({ topic, after, since }: MessageQuery) =>
  where({ 'seq > ?': after, 'topic = ?': key(topic), 'at >= ?': since ?? null });

/** SQLite counts NULL as the least, which is what the port asks of a missing time. */
export function orderOf({ orderBy = 'startedAt', ascending }: RunQuery): string {
  const direction = ascending ? 'ASC' : 'DESC';
  return `ORDER BY ${TIMES[orderBy]} ${direction}, id ${direction}`;
}
