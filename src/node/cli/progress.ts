import { describeResult } from '../../engine/describe.ts';
import type { Entry } from '../../engine/journal.ts';
import type { RunState } from '../../engine/run-state.ts';
import { formatDuration } from '../../flow/duration.ts';

/** The lines that tell of one committed entry, given the state that it led to. */
export function progressOf(entry: Entry, state: RunState): string[] {
  if (entry.type === 'step.skipped') return [`- ${entry.step}  skipped. ${entry.reason}`];
  if (entry.type === 'step.recovered') return [`✓ ${entry.step}  goes on by its onError`];
  if (!('role' in entry)) return [];

  const name = entry.role === 'main' ? entry.step : `${entry.step} (${entry.role})`;
  const logs = 'logs' in entry ? (entry.logs ?? []).map((line) => `    ${line}`) : [];
  switch (entry.type) {
    case 'task.succeeded': {
      const took = formatDuration(entry.at - (state.task(entry)?.startedAt ?? entry.at));
      return [
        `✓ ${name}  ${[describeResult(entry.output), took].filter(Boolean).join(', ')}`,
        ...logs,
      ];
    }
    case 'task.failed': {
      const next =
        entry.retryAt === undefined
          ? ''
          : ` (again in ${formatDuration(entry.retryAt - entry.at)})`;
      return [`✗ ${name}  ${entry.error.message}${next}`, ...logs];
    }
    case 'task.waiting':
      return [`… ${name}  waits until ${new Date(entry.until).toISOString()}`];
    default:
      return [];
  }
}
