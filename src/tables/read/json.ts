import type { Path } from '../../flow/json.ts';
import { asText } from '../compare.ts';
import { parseExactJson } from '../exact-json.ts';
import type { TableHandle } from '../handle.ts';
import { LIMITS } from '../limits.ts';
import type { BadRows } from './bad-rows.ts';
import { lineItems, listItems } from './json-items.ts';
import { findRowList, pathText } from './json-list.ts';
import { JsonPass } from './json-pass.ts';
import type { ReadOptions } from './options.ts';
import { storeRows, type Reading } from './store-rows.ts';
import type { TextFile } from './text.ts';

async function namesAt(file: TextFile, path: Path): Promise<string[]> {
  const names: string[] = [];
  for await (const items of listItems(file, path)) {
    for (const { text } of items) names.push(asText(parseExactJson(text)));
    if (names.length > LIMITS.columns) break;
  }
  return names;
}

export async function readJson(
  file: TextFile,
  // Text in JSON is text already, so there is nothing for `textColumns` to keep.
  { textColumns, ...options }: ReadOptions,
  reading: Reading,
): Promise<TableHandle> {
  const { findings, sample } = reading;
  const list =
    findings.format === 'json' ? await findRowList(file, options.path, !!sample) : undefined;
  if (list && list.target !== 'each' && list.target.length > 0)
    findings.path = pathText(list.target);
  findings.notes.push(...(list?.notes ?? []));
  const names = list?.names
    ? await namesAt(file, list.names)
    : options.headerLine === 0
      ? 'none'
      : undefined;

  const open = (badRows: BadRows) =>
    new JsonPass(
      list ? listItems(file, list.target) : lineItems(file),
      badRows,
      names,
      reading.longNumbers,
    );
  return storeRows({ name: file.name, kind: 'json', open }, options, reading);
}
