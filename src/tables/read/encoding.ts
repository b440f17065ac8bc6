import type { Encoding } from '../choices.ts';

const BYTE_ORDER_MARKS: [string, Encoding][] = [
  ['\xef\xbb\xbf', 'utf-8'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
];

const SAVE_AS_CSV = 'Open it in a spreadsheet, save it as CSV (UTF-8), and choose that file.';

const SIGNATURES: [string, string][] = [
  ['PK\x03\x04', `is an Excel workbook (XLSX) or a ZIP archive, not text. ${SAVE_AS_CSV}`],
  ['\xd0\xcf\x11\xe0', `is an Excel workbook (XLS) or another Office file. ${SAVE_AS_CSV}`],
  ['\x1f\x8b', 'is compressed with gzip. Unpack it, and choose the file inside.'],
  ['%PDF-', 'is a PDF, not text. Export its content as CSV or text, and choose that file.'],
  ['\xff\xfe\0\0', 'is in UTF-32, which cannot be read. Save it as UTF-8.'],
  ['\0\0\xfe\xff', 'is in UTF-32, which cannot be read. Save it as UTF-8.'],
];

/** How much of a file `detectEncoding` looks at. */
export const HEAD_BYTES = 4096;

/** In UTF-16 every ASCII character has a zero byte, and all of those are on the same side. */
function unmarkedUtf16(head: Uint8Array): Encoding | undefined {
  const isAscii = (byte = 0) => byte === 9 || byte === 10 || (byte >= 32 && byte < 127);
  let little = 0;
  let big = 0;
  for (let at = 0; at + 1 < head.length; at += 2) {
    if (head[at + 1] === 0 && isAscii(head[at])) little++;
    if (head[at] === 0 && isAscii(head[at + 1])) big++;
  }
  if (Math.max(little, big) < head.length / 50 || little === big) return undefined;
  return little > big ? 'utf-16le' : 'utf-16be';
}

/**
 * A byte-order mark decides, then the user's choice. A legacy code page is never guessed, since
 * any bytes are valid in most of them. Throws for a file that is not text.
 */
export function detectEncoding(name: string, head: Uint8Array, chosen?: Encoding): Encoding {
  const start = String.fromCharCode(...head.subarray(0, 8));
  const signature = SIGNATURES.find(([bytes]) => start.startsWith(bytes));
  if (signature) throw new Error(`"${name}" ${signature[1]}`);

  const marked = BYTE_ORDER_MARKS.find(([bytes]) => start.startsWith(bytes));
  const encoding = marked?.[1] ?? chosen ?? unmarkedUtf16(head) ?? 'utf-8';
  if (new TextDecoder(encoding).decode(head).includes('\0')) {
    throw new Error(
      `"${name}" holds binary data, not ${encoding} text. Save it as CSV or plain text, and choose that file.`,
    );
  }
  return encoding;
}
