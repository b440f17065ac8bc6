import { formatDuration } from '../../flow/duration.ts';
import { pickRun, shownId, showOlderRuns, useRuns } from './runs.ts';
import { StatusIcon } from './status.tsx';

function formatStart(time: number): string {
  const date = new Date(time);
  return date.toDateString() === new Date().toDateString()
    ? date.toLocaleTimeString()
    : date.toLocaleString([], {
        month: 'short',
        day: 'numeric',
        hour: 'numeric',
        minute: '2-digit',
      });
}

export function RunList() {
  const list = useRuns((runs) => runs.list);
  const limit = useRuns((runs) => runs.limit);
  const shown = useRuns(shownId);
  return (
    <div className="pick-list run-list">
      <ul aria-label="Past runs">
        {list.map(({ id, status, startedAt, endedAt }) => (
          <li key={id}>
            <label>
              <input
                className="visually-hidden"
                type="radio"
                name="run"
                checked={id === shown}
                onChange={() => pickRun(id)}
              />
              <StatusIcon status={status} />
              <span className="truncate spacer">{formatStart(startedAt)}</span>
              {endedAt !== undefined && (
                <span className="hint">{formatDuration(endedAt - startedAt)}</span>
              )}
            </label>
          </li>
        ))}
      </ul>
      {list.length >= limit && (
        <button className="button quiet" onClick={showOlderRuns}>
          Show older
        </button>
      )}
    </div>
  );
}
