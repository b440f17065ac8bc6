import { useActivity } from './activity.ts';
import { RunLink } from './run-link.tsx';
import { number } from './standing.ts';
import { formatTime, StatusIcon } from './status.tsx';

const MOST = 200;

export default function NeedyRuns({ onPick }: { onPick: () => void }) {
  const { unfinished, needs } = useActivity();
  const runs = unfinished.filter(({ id }) => needs.has(id));
  return (
    <ul className="needy-runs">
      {runs.slice(0, MOST).map(({ id, name, parent, startedAt }) => (
        <li key={id}>
          <RunLink id={id} className="menu-item" onFollow={onPick}>
            <StatusIcon status="asking" />
            <span className="truncate spacer">{name}</span>
            <span className="hint">
              {parent !== undefined && 'child run, '}
              {formatTime(startedAt)}
            </span>
            <span className="count">{number(needs.get(id) ?? 0)}</span>
          </RunLink>
        </li>
      ))}
      {runs.length > MOST && <li className="hint">and {number(runs.length - MOST)} newer ones</li>}
    </ul>
  );
}
