import { describeResult } from '../../engine/describe.ts';
import type { EngineObserver } from '../../engine/engine.ts';
import type { Entry } from '../../engine/journal.ts';
import { RunState } from '../../engine/run-state.ts';
import { formatDuration } from '../../flow/duration.ts';

/** Tells of an engine's one run as far as it is committed, and reports each state that it reaches. */
export function followRun(tell: (line: string) => void, onChange: (state: RunState) => void) {
  let state: RunState | undefined;
  const observer: EngineObserver = {
    onTakeOver(id, entries) {
      tell(`Run ${id} goes on, with the flow and input it started with.`);
      state = new RunState(id, entries);
      onChange(state);
    },
    onCommit({ runId, entries }) {
      for (const entry of entries) {
        if (state) state.apply(entry);
        else state = new RunState(runId, [entry]);
        for (const line of progressOf(entry, state)) tell(line);
      }
      if (state) onChange(state);
    },
  };
  return { observer, hasSeenRun: () => state !== undefined };
}

/** The lines that tell of one committed entry, given the state that it led to. */
function progressOf(entry: Entry, state: RunState): string[] {
  if (entry.type === 'run.started') return [`Run ${state.id}`];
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
      return entry.until === undefined
        ? []
        : [`… ${name}  waits until ${new Date(entry.until).toISOString()}`];
    default:
      return [];
  }
}
