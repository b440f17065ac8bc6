import { isFile } from '../../blobs/file.ts';
import { describeResult } from '../../engine/describe.ts';
import type { Json } from '../../flow/json.ts';
import { nameOf } from '../../workspace/run-inputs.ts';
import type { Correction } from './restart-values.ts';

function glimpseOf(value: Json): string {
  if (isFile(value)) return value.name;
  if (typeof value === 'object' && value !== null) return describeResult({ value });
  return value === '' ? '""' : String(value).slice(0, 200);
}

/** What each value becomes, and what it was. */
export function NewValues({ corrections }: { corrections: Correction[] }) {
  return (
    <ul className="new-values">
      {corrections.map(({ input, was, now }) => (
        <li key={`${input.kind} ${input.name}`}>
          <strong>{nameOf(input)}</strong> {glimpseOf(now)}
          {was !== undefined && <p className="hint">It was {glimpseOf(was)}</p>}
        </li>
      ))}
    </ul>
  );
}
