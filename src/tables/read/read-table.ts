import { readFile, type FileValue } from '../../blobs/file.ts';
import type { Format } from '../choices.ts';
import type { TableHandle } from '../handle.ts';
import type { TableContext } from '../table.ts';
import { firstBytes } from './bytes.ts';
import { readCsv } from './csv.ts';
import { logLines, ReadProblem, type Findings } from './findings.ts';
import { readJson } from './json.ts';
import type { ReadOptions } from './options.ts';
import type { Reading } from './store-rows.ts';
import { openText, type TextFile } from './text.ts';

/** Content counts for more than the name, which downloads often get wrong. */
function detectFormat({ name, sample }: TextFile): Format {
  const start = sample.trimStart();
  if (/^<(?:!doctype|html|table|\?xml)/i.test(start)) {
    throw new Error(
      `"${name}" holds HTML or XML. If a spreadsheet opens it, save it as XLSX or CSV there, and choose that file.`,
    );
  }
  if (/^\[\s*(?:\{|\[\s*["\d-]|\]\s*$)/.test(start)) return 'json';
  const isLines = /^\{".*\}\s*[\r\n]\s*\{|^\[".*\]\s*[\r\n]\s*\[/.test(start);
  if (isLines || /\.(?:jsonl|ndjson)(?:\.gz)?$/i.test(name)) return 'jsonl';
  return /\.json(?:\.gz)?$/i.test(name) || /^\{\s*"/.test(start) ? 'json' : 'csv';
}

/** Reads a file of any format into `reading.target`, and fills in `reading.findings`. */
export async function readAnyFormat(
  file: FileValue,
  options: ReadOptions,
  reading: Reading,
): Promise<TableHandle> {
  const { findings, blobs } = reading;
  const start = String.fromCharCode(...(await firstBytes(readFile(blobs, file), 4)));
  const isContainer = start === 'PK\x03\x04' || start === '\xd0\xcf\x11\xe0';
  if (options.format && isContainer !== (options.format === 'xlsx')) {
    throw new ReadProblem(
      `"${file.name}" is ${isContainer ? 'a workbook or an archive' : 'not an XLSX workbook'}, but "format" is ${options.format}. Leave "format" out, and it is detected.`,
      [{ label: 'Detect the format', input: { format: null } }],
    );
  }
  if (isContainer) {
    const { readXlsx } = await import('../xlsx/read.ts');
    return readXlsx(file, options, reading);
  }

  const text = await openText(file, options.encoding, reading);
  findings.format = options.format === 'tsv' ? 'csv' : (options.format ?? detectFormat(text));
  try {
    return await (findings.format === 'csv' ? readCsv : readJson)(text, options, reading);
  } finally {
    Object.assign(findings, { encoding: text.encoding, isGzipped: text.isGzipped });
    if (text.guess) findings.notes.unshift(text.guess);
  }
}

/** Reads CSV, TSV, XLSX, JSON or JSON Lines into a stored table, and logs what it detected. */
export async function readTable(
  file: FileValue,
  options: ReadOptions,
  { blobs, signal, log, progress, longNumbers }: TableContext,
): Promise<TableHandle> {
  const findings: Findings = { notes: [] };
  try {
    const reading = { blobs, signal, log, progress, longNumbers, findings, target: blobs };
    return await readAnyFormat(file, options, reading);
  } finally {
    for (const line of logLines(findings)) log(line);
  }
}
