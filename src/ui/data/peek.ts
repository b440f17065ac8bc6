import type { FileValue } from '../../blobs/file.ts';
import { headOf } from '../../blobs/head.ts';
import { previewInWorker } from '../../browser/preview.ts';
import type { JsonObject } from '../../flow/json.ts';
import { usableOverrides } from '../../steps/table/read.ts';
import type { Preview } from '../../tables/read/preview.ts';
import { blobs } from '../device.ts';

const PREVIEWS_KEPT = 4;
/** Every column box of a form asks about the same file. */
const recent = new Map<string, Promise<Preview>>();

/** What /table/read would make of the start of a file with this input, outside any run. */
export function previewOf(file: FileValue, input: JsonObject = {}): Promise<Preview> {
  const options = usableOverrides(input);
  const key = JSON.stringify([file, options]);
  const preview = recent.get(key) ?? previewInWorker(file, options);
  recent.set(key, preview);
  for (const old of [...recent.keys()].slice(0, -PREVIEWS_KEPT)) recent.delete(old);
  // A file that is missing now may be chosen again.
  const forget = () => recent.delete(key);
  preview.then(({ findings }) => findings.columns ?? forget(), forget);
  return preview;
}

/** The preview as a grid takes it. Throws if not even the columns can be told. */
export async function peekTable(file: FileValue, input?: JsonObject) {
  const { findings, rows, isWhole, problem } = await previewOf(file, input);
  if (!findings.columns) throw new Error(problem?.text);
  const columns = findings.columns.map(({ name }) => name);
  const read = (start: number, count: number) => Promise.resolve(rows.slice(start, start + count));
  return { columns, rowCount: rows.length, read, isWhole, problem, sheets: findings.sheets ?? [] };
}

export async function peekText(file: FileValue) {
  const head = await headOf(blobs, file);
  const text = new TextDecoder().decode(await head.blobs.bytes(head.file.blob));
  return { text: text.includes('\0') ? undefined : text, isWhole: head.isWhole };
}
