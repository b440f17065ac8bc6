import { WARNING } from '../../tables/read/findings.ts';

/** What a run of /table/read found in the whole file. Its log has a line for each finding. */
export function ReadSummary({ logs }: { logs: string[] }) {
  // Earlier attempts have their lines in the log too.
  const start = logs.findLastIndex((line) => line.startsWith('Reading '));
  if (start < 0) return null;
  const [source = '', ...lines] = logs.slice(start);
  const warnings = lines.filter((line) => line.startsWith(WARNING));
  const remarks = lines.filter((line) => !line.startsWith(WARNING));
  return (
    <div className="read-summary" role="group" aria-label="What was read">
      <details>
        <summary>{source.replace('Reading', 'Read')}</summary>
        <ul className="hint">
          {remarks.map((line, at) => (
            <li key={at}>{line}</li>
          ))}
        </ul>
      </details>
      {warnings.length > 0 && (
        <div className="banner" data-tone="waiting">
          <p tabIndex={0}>{warnings.map((line) => line.slice(WARNING.length)).join('\n')}</p>
        </div>
      )}
    </div>
  );
}
