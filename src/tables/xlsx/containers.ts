import type { Archive } from '../../blobs/archive.ts';
import { readFile, type FileValue } from '../../blobs/file.ts';
import { inPieces } from '../read/bytes.ts';
import type { TableContext } from '../table.ts';

/* Files that begin like a workbook, and are something else. */

const SAVE_AS = 'Open it in a spreadsheet, save it as XLSX or CSV, and choose that file.';

/** An encrypted XLSX file is wrapped in the container of the old Office formats. */
export async function refuseOfficeFile(
  file: FileValue,
  { blobs, signal }: TableContext,
): Promise<never> {
  const mark = 'EncryptedPackage'.replace(/./g, '$&\0');
  const decoder = new TextDecoder('windows-1252');
  let tail = '';
  for await (const bytes of inPieces(readFile(blobs, file), signal)) {
    tail = tail.slice(-mark.length) + decoder.decode(bytes);
    if (tail.includes(mark)) {
      throw new Error(
        `"${file.name}" is protected by a password. Open it in a spreadsheet, save a copy without one, and choose that file.`,
      );
    }
  }
  throw new Error(
    `"${file.name}" is an Excel 97-2003 workbook (XLS) or another old Office file. ${SAVE_AS}`,
  );
}

const KINDS: [string, string][] = [
  ['xl/workbook.bin', `is a binary workbook (XLSB). ${SAVE_AS}`],
  ['content.xml', `is an OpenDocument file, such as ODS. ${SAVE_AS}`],
  ['Index/Document.iwa', 'is a Numbers file. Export it as Excel or CSV, and choose that file.'],
  ['word/document.xml', 'is a Word document, not a table. Read it with /document/convert.'],
];

export function notAWorkbook(name: string, archive: Archive): Error {
  const kind = KINDS.find(([part]) => archive.find(part))?.[1];
  return new Error(
    `"${name}" ${kind ?? 'is a ZIP archive, but no XLSX workbook. Unpack it first, and read a file from inside it.'}`,
  );
}
