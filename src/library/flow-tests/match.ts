import { isFileHandle } from '../../blobs/file.ts';
import { isObject, own, type Json, type Path } from '../../flow/json.ts';
import { formatPath } from '../../flow/path.ts';
import { didYouMean } from '../../flow/suggest.ts';
import { isTableHandle } from '../../tables/handle.ts';
import { readText } from '../../tables/read/text.ts';
import { openTable, toObject, type TableContext } from '../../tables/table.ts';
import { counted } from '../../tables/wording.ts';

/** One way in which a case was not met. */
export interface CaseFailure {
  /** A whole sentence. For a difference, it has the path and both values. */
  message: string;
  /** Where in the case the expected value stands, such as `output.result.rows[0]`. */
  path?: string;
  expected?: Json;
  /** Left out if there was nothing at that path. */
  actual?: Json;
}

const ZERO_UUID = '00000000-0000-0000-0000-000000000000';
const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;
const LONGEST_VALUE = 300;

export function shown(value: Json | undefined, from = 0): string {
  if (value === undefined) return 'nothing';
  const text = JSON.stringify(value);
  const end = from + LONGEST_VALUE;
  return `${from > 0 ? '…' : ''}${text.slice(from, end)}${text.length > end ? '…' : ''}`;
}

function difference(at: Path, expected: Json, actual: Json | undefined, note = ''): CaseFailure[] {
  // Two long texts are shown from near where they part.
  const [want, got] = [JSON.stringify(expected), JSON.stringify(actual ?? null)];
  let same = 0;
  while (same < want.length && want[same] === got[same]) same++;
  const from = same > LONGEST_VALUE - 40 ? same - 40 : 0;
  const path = formatPath(at);
  const message = `${path}: expected ${shown(expected, from)}, but got ${shown(actual, from)}.${note}`;
  return [{ message, path, expected, ...(actual !== undefined && { actual }) }];
}

function isSameRunId(expected: Json, actual: Json | undefined): boolean {
  if (typeof expected !== 'string' || typeof actual !== 'string') return false;
  return expected === ZERO_UUID || (UUID.test(expected) && UUID.test(actual));
}

/** A table is compared by its rows and a file by its text, if that is what the case speaks of. */
async function opened(expected: Json, actual: Json | undefined, context: TableContext) {
  if (Array.isArray(expected) && isTableHandle(actual) && actual.rowCount === expected.length) {
    const { columns, batches } = openTable(actual, context);
    const rows: Json[] = [];
    for await (const batch of batches) for (const row of batch) rows.push(toObject(row, columns));
    return rows;
  }
  if (isObject(expected) && 'text' in expected && isFileHandle(actual)) {
    return { ...actual, text: await readText(actual, undefined, context) };
  }
  return actual;
}

/** Objects match if the expected keys do, and lists if they match in length and order. */
export async function differences(
  expected: Json,
  given: Json | undefined,
  path: Path,
  context: TableContext,
): Promise<CaseFailure[]> {
  const actual = await opened(expected, given, context);
  const found: CaseFailure[] = [];
  if (Array.isArray(expected)) {
    const length = isTableHandle(actual) ? actual.rowCount : Array.isArray(actual) && actual.length;
    if (!Array.isArray(actual) || length !== expected.length) {
      const note =
        length === false ? '' : ` That is ${counted(length, 'item')}, not ${expected.length}.`;
      return difference(path, expected, actual, note);
    }
    for (const [at, item] of expected.entries())
      for (const each of await differences(item, actual[at], [...path, at], context))
        found.push(each);
    return found;
  }
  if (isObject(expected) && typeof expected.$contains === 'string' && typeof actual === 'string') {
    return actual.includes(expected.$contains) ? [] : difference(path, expected, actual);
  }
  if (!isObject(expected) || !isObject(actual)) {
    const isMet =
      expected === actual || (path.at(-1) === 'run_id' && isSameRunId(expected, actual));
    return isMet ? [] : difference(path, expected, actual);
  }
  for (const [key, value] of Object.entries(expected)) {
    const inner = own(actual, key);
    const more =
      inner === undefined
        ? difference([...path, key], value, inner, didYouMean(key, Object.keys(actual)))
        : await differences(value, inner, [...path, key], context);
    for (const each of more) found.push(each);
  }
  return found;
}
