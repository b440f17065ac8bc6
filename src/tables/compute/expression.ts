import { messageOf } from '../../flow/errors.ts';
import { isObject, type Json } from '../../flow/json.ts';
import type { Row } from '../batches.ts';
import { noSuchColumn } from '../fields.ts';

/** Runs a JavaScript expression that sees the keys of `data`, somewhere that can be interrupted. */
export type Evaluate = (source: string, data: Json) => Promise<Json>;

/**
 * Runs in the sandbox, on one batch. A name that no column has reaches the proxy at the end of the
 * row's prototype chain, so a misspelt one is an error and the others cost nothing.
 */
const EACH_ROW = `((compute, { columns, rows, first, lenient }) => {
  let missing;
  const base = new Proxy({}, {
    get(plain, name) {
      if (typeof name !== 'string' || name in plain || name === 'toJSON') return plain[name];
      missing = name;
      throw new Error();
    },
  });
  const values = [];
  const failures = [];
  for (const cells of rows) {
    const row = Object.create(null);
    for (let at = 0; at < columns.length; at++) row[columns[at]] = cells[at];
    try {
      const value = compute(Object.setPrototypeOf(row, base), first + values.length);
      if (typeof value === 'number' ? !isFinite(value) : value instanceof Date && isNaN(value))
        throw 'Its result is ' + value + '.';
      if (typeof value === 'function' || typeof value === 'symbol' || value instanceof Promise)
        throw 'Its result is no value that a cell can hold.';
      values.push(typeof value === 'bigint' ? String(value) : value);
    } catch (error) {
      if (missing !== undefined) return { missing };
      failures.push([values.length, failures.length ? '' : String(error)]);
      values.push(null);
      if (!lenient) break;
    }
  }
  return { values, failures };
})`;

interface Batch {
  columns: string[];
  rows: Row[];
  /** The number of the first row. */
  first: number;
  /** Goes on past a row that fails. */
  lenient: boolean;
}

/** The expression's value for each row, and for each row that failed its place and a message. */
export async function evaluateRows(expression: string, name: string, batch: Batch, run: Evaluate) {
  const source = `${EACH_ROW}((row, rowNumber) => (${expression.trimEnd().replace(/;$/, '')}\n), $batch)`;
  const subject = `The expression for "${name}"`;
  let answer: Json;
  try {
    answer = await run(source, { $batch: { ...batch } });
  } catch (cause) {
    const message = messageOf(cause);
    throw new Error(
      message.startsWith('SyntaxError')
        ? `${subject} is not one JavaScript expression, such as row.price * 2. ${message}`
        : `${subject} failed in rows ${batch.first} to ${batch.first + batch.rows.length - 1}. ${message}`,
      { cause },
    );
  }
  const { missing, values, failures } = isObject(answer) ? answer : ({} as Record<string, Json>);
  if (typeof missing === 'string') throw noSuchColumn(batch.columns, missing);
  if (!Array.isArray(values) || !Array.isArray(failures)) {
    throw new Error(`${subject} has brackets that do not match. Correct it.`);
  }
  return { values, failures: failures as [at: number, message: string][] };
}
