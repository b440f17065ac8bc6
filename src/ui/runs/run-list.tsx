import { formatDuration } from '../../flow/duration.ts';
import { listedStatus, useActivity } from './activity.ts';
import { pickRun, shownId, showOlderRuns, useRuns } from './runs.ts';
import { formatTime, StatusIcon } from './status.tsx';

export function RunList() {
  const list = useRuns((runs) => runs.list);
  const limit = useRuns((runs) => runs.limit);
  const shown = useRuns(shownId);
  const activity = useActivity();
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
              <StatusIcon status={listedStatus({ id, status, startedAt }, activity)} />
              <span className="truncate spacer">{formatTime(startedAt)}</span>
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
