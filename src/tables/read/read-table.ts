import type { FileValue } from '../../blobs/file.ts';
import type { Format } from '../choices.ts';
import type { TableHandle } from '../handle.ts';
import type { TableContext } from '../table.ts';
import { readCsv } from './csv.ts';
import { readJson } from './json.ts';
import type { ReadOptions } from './options.ts';
import { openText, type TextFile } from './text.ts';

/** Content counts for more than the name, which downloads often get wrong. */
function detectFormat({ name, sample }: TextFile): Format {
  const start = sample.trimStart();
  if (/^<(?:!doctype|html|table|\?xml)/i.test(start)) {
    throw new Error(
      `"${name}" holds HTML or XML. If a spreadsheet opens it, save it as CSV there, and choose that file.`,
    );
  }
  if (/^\[\s*(?:\{|\]\s*$)/.test(start)) return 'json';
  if (/\.(?:jsonl|ndjson)$/i.test(name) || /^\{".*\}\s*[\r\n]\s*\{/.test(start)) return 'jsonl';
  return /\.json$/i.test(name) || /^\{\s*"/.test(start) ? 'json' : 'csv';
}

/** Reads CSV, TSV, JSON or JSON Lines into a stored table, and logs what it detected. */
export async function readTable(
  file: FileValue,
  options: ReadOptions,
  context: TableContext,
): Promise<TableHandle> {
  const text = await openText(file, options.encoding, context);
  const format = options.format ?? detectFormat(text);
  return format === 'csv'
    ? readCsv(text, options, context)
    : readJson(text, format, options, context);
}
