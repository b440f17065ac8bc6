import type { FileValue } from '../../blobs/file.ts';
import { headOf } from '../../blobs/head.ts';
import type { StepContext } from '../../engine/step-context.ts';
import type { JsonObject } from '../../flow/json.ts';
import { readStep } from '../../steps/table/read.ts';
import { readRows } from '../../tables/batches.ts';
import type { TableHandle } from '../../tables/handle.ts';
import { blobs } from '../device.ts';

/** Reads the start of a file as /table/read would with these options, outside any run. */
export async function peekTable(file: FileValue, options: JsonObject = {}) {
  const head = await headOf(blobs, file);
  const input = readStep.input.parse({
    ...options,
    file: head.file,
    skipBadRows: !head.isWhole || options.skipBadRows,
  });
  const context: Partial<StepContext> = {
    blobs: head.blobs,
    signal: new AbortController().signal,
    log: () => undefined,
    progress: () => undefined,
  };
  const table = (await readStep.run(input, context as StepContext)) as TableHandle;
  const read = (start: number, count: number) => readRows(head.blobs, table, start, count);
  return { columns: table.columns, rowCount: table.rowCount, read, isWhole: head.isWhole };
}

export async function peekText(file: FileValue) {
  const head = await headOf(blobs, file);
  const text = new TextDecoder().decode(await head.blobs.bytes(head.file.blob));
  return { text: text.includes('\0') ? undefined : text, isWhole: head.isWhole };
}
