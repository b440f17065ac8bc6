import { WARNING, warningsIn } from '../../tables/wording.ts';

/** A step's warnings, and for /table/read also what it found in the whole file. */
export function LogSummary({ logs, isRead }: { logs: string[]; isRead: boolean }) {
  // Earlier attempts have their lines in the log too.
  const start = isRead ? logs.findLastIndex((line) => line.startsWith('Reading ')) : -1;
  const source = logs[start];
  const lines = logs.slice(start + 1);
  const warnings = warningsIn(lines);
  if (source === undefined && warnings.length === 0) return null;
  return (
    <div className="log-summary" role="group" aria-label={source ? 'What was read' : 'Warnings'}>
      {source && (
        <details>
          <summary>{source.replace('Reading', 'Read')}</summary>
          <ul className="hint">
            {lines.map((line, at) => !line.startsWith(WARNING) && <li key={at}>{line}</li>)}
          </ul>
        </details>
      )}
      {warnings.length > 0 && (
        <div className="banner" data-tone="waiting">
          <p tabIndex={0}>{warnings.join('\n')}</p>
        </div>
      )}
    </div>
  );
}
