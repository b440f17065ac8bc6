import { isObject, type Json, type JsonObject } from '../../flow/json.ts';
import { parseExactJson } from '../exact-json.ts';
import type { TableHandle } from '../handle.ts';
import { TableWriter } from '../table-writer.ts';
import { addColumns, toRow, type TableContext } from '../table.ts';
import { quoted } from '../wording.ts';
import { BadRows } from './bad-rows.ts';
import { arrayItems, lineItems, type Item } from './json-items.ts';
import type { ReadOptions } from './options.ts';
import type { TextFile } from './text.ts';

function parseObject({ text, line }: Item, badRows: BadRows): JsonObject[] {
  let value: Json;
  try {
    value = parseExactJson(text);
  } catch (error) {
    const reason = (error as Error).message.replace(/\s+/g, ' ');
    badRows.add(line, `starts a row that is not valid JSON (${reason})`);
    return [];
  }
  if (isObject(value)) return [value];
  badRows.add(line, `holds ${quoted(value)}, where a row must be an object`);
  return [];
}

/** The last object may bring a new key, so one pass finds the columns and a second stores rows. */
export async function readJson(
  file: TextFile,
  format: 'json' | 'jsonl',
  { skipBadRows }: ReadOptions,
  { blobs, log }: TableContext,
): Promise<TableHandle> {
  log(`Reading ${format === 'json' ? 'JSON' : 'JSON Lines'} in ${file.encoding}.`);
  async function* objects(badRows: BadRows) {
    for await (const items of format === 'json' ? arrayItems(file) : lineItems(file)) {
      yield items.flatMap((item) => parseObject(item, badRows));
    }
  }

  const keys = new Set<string>();
  for await (const batch of objects(new BadRows(file.name, skipBadRows))) addColumns(keys, batch);
  const columns = [...keys];

  const writer = new TableWriter(blobs);
  const badRows = new BadRows(file.name, skipBadRows);
  for await (const batch of objects(badRows)) {
    await writer.add(batch.map((object) => toRow(object, columns)));
  }
  return { ...(await writer.finish(columns)), ...badRows.report(log) };
}
