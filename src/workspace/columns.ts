import { isObject, own, type Json } from '../flow/json.ts';
import { parsePath } from '../flow/path.ts';
import { referenceKind } from '../flow/references.ts';
import type { FlowDocument } from './flow-document.ts';

/** What is known of tables apart from the flow itself. A list is empty where nothing is. */
export interface Evidence {
  /** The columns of a step's result, or of the part at a path, from a file or an earlier run. */
  ofStep(key: string, path: string): string[];
  ofInput(name: string): string[];
}

const ROWS_SAMPLED = 100;

export function keysIn(rows: Json | undefined): string[] {
  const sample = Array.isArray(rows) ? rows.slice(0, ROWS_SAMPLED) : [];
  return [...new Set(sample.filter(isObject).flatMap(Object.keys))];
}

/**
 * Foretells the columns of the table in a field of a step, by default the wired one, from what the
 * steps before it declare. The field `result` stands for the step's own table.
 */
export function columnsAt(
  { snapshot, catalogue }: Pick<FlowDocument, 'snapshot' | 'catalogue'>,
  card: string,
  field: string | undefined,
  evidence: Evidence,
): string[] {
  const foretold = new Map<string, string[]>();
  const typeOf = (key: string) => catalogue.get(snapshot.steps.get(key)?.component ?? '');
  const inputOf = (key: string) => {
    const input = snapshot.steps.get(key)?.input;
    return isObject(input) ? input : {};
  };

  function madeBy(key: string, path = ''): string[] {
    const name = `${key} ${path}`;
    const known = foretold.get(name);
    if (known) return known;
    // A merge can leave a cycle, which then ends here.
    foretold.set(name, []);
    const declared = typeOf(key)?.columns?.(inputOf(key), {
      of: (each) => within(own(inputOf(key), each)),
      part: String(parsePath(path)?.[0] ?? ''),
      get made() {
        return evidence.ofStep(key, path);
      },
    });
    const columns = declared?.length ? declared : evidence.ofStep(key, path);
    foretold.set(name, [...new Set(columns)].filter(Boolean));
    return foretold.get(name) ?? [];
  }

  function within(value: Json | undefined): string[] {
    if (Array.isArray(value)) {
      const areTables = value.some((item) => Array.isArray(item) || referenceKind(item));
      return areTables ? [...new Set(value.slice(0, ROWS_SAMPLED).flatMap(within))] : keysIn(value);
    }
    if (!isObject(value)) return [];
    if (typeof value.$input === 'string') return evidence.ofInput(value.$input);
    if (typeof value.$step !== 'string') return within(value.$literal);
    const key = snapshot.names.keyOf(value.$step);
    return key === undefined ? [] : madeBy(key, typeof value.path === 'string' ? value.path : '');
  }

  const name = field ?? typeOf(card)?.wire ?? 'table';
  // A step that reads a file is given no table, and names the columns of its own.
  return name === 'result' || name === 'file' ? madeBy(card) : within(own(inputOf(card), name));
}
