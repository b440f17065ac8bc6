import { MemoryChunks } from '../../blobs/memory-chunks.ts';
import { BlobStore } from '../../blobs/store.ts';
import type { StepContext } from '../../engine/step-context.ts';
import type { StepType } from '../../engine/step-type.ts';
import { load, type Stored } from '../../engine/stored.ts';
import { checkAgainst, sentence } from '../../flow/issues.ts';
import { isObject, own, type Json, type JsonObject } from '../../flow/json.ts';
import { resolve } from '../../flow/resolve.ts';
import { readRows } from '../../tables/batches.ts';
import { isTableHandle } from '../../tables/handle.ts';
import { toObject } from '../../tables/table.ts';
import { blobs } from '../device.ts';

/** Enough to settle the order of day and month as a run would, and quick on the UI thread. */
const ROWS_READ = 500;
const ROWS_SHOWN = 3;

/** What is known of a step's input outside a run. */
export interface Known {
  input: Json;
  timeZone: string | undefined;
  given: { input: Json; variables: JsonObject };
  /** Of the steps that it refers to, in the run that is shown. */
  results: Record<string, Stored | undefined>;
  /** What the step was given in that run, which stands in for its expressions. */
  lastInput: Stored | undefined;
}

/** Undefined for a field whose value only a run can tell. */
async function inputOf({ input, given, results, lastInput }: Known) {
  const unknown = () => Promise.reject(new Error('Only a run can tell.'));
  const step = (id: string) => (results[id] ? load(blobs, results[id]) : unknown());
  const last = lastInput ? await load(blobs, lastInput) : null;
  const fields: JsonObject = {};
  let isStale = false;
  for (const [name, value] of Object.entries(isObject(input) ? input : {})) {
    let field = await resolve(value, { ...given, step, evaluate: unknown }).catch(() => undefined);
    isStale ||= field === undefined;
    if (field === undefined && isObject(last)) field = own(last, name);
    if (field === undefined) return undefined;
    if (isTableHandle(field)) {
      const { columns } = field;
      field = (await readRows(blobs, field, 0, ROWS_READ)).map((row) => toObject(row, columns));
    }
    fields[name] = Array.isArray(field) ? field.slice(0, ROWS_READ) : field;
  }
  return { fields, isStale };
}

const shown = (value: unknown) =>
  typeof value === 'string' ? value : value === null ? 'empty' : JSON.stringify(value);

/** Runs the step's own handler, on a store that is thrown away. A table gives a line for a row. */
export async function previewOf(type: StepType, known: Known) {
  const { fields, isStale } = (await inputOf(known)) ?? {};
  if (!fields) return undefined;
  const checked = checkAgainst(type.input, fields);
  if ('issues' in checked)
    throw new Error(checked.issues.map((at) => sentence(at.path, at.complaint, 'It')).join(' '));
  const scratch = new BlobStore(new MemoryChunks());
  const context: Partial<StepContext> = {
    blobs: scratch,
    timeZone: known.timeZone,
    now: Date.now,
    signal: new AbortController().signal,
    log: () => undefined,
    progress: () => undefined,
  };
  const result = await type.run(checked.value, context as StepContext);
  if (!isTableHandle(result)) return { lines: [{ from: undefined, to: shown(result) }], isStale };

  const source = shown(fields.field ?? fields.from);
  const target = fields.as ?? fields.field ?? result.columns.at(-1);
  const rows = await readRows(scratch, result, 0, ROWS_SHOWN);
  const lines = rows.map((row, at) => {
    const before = Array.isArray(fields.table) ? fields.table[at] : undefined;
    const from = isObject(before) ? own(before, source) : undefined;
    const to = row[result.columns.indexOf(shown(target))] ?? null;
    return { from: from === undefined ? undefined : shown(from), to: shown(to) };
  });
  return { lines, isStale };
}
