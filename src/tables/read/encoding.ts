import type { Encoding } from '../choices.ts';

const BYTE_ORDER_MARKS: [string, Encoding][] = [
  ['\xef\xbb\xbf', 'utf-8'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
];

const AS_TABLE =
  'Read a workbook with /table/read, or save it as CSV (UTF-8) and choose that file.';

const SIGNATURES: [string, string][] = [
  ['PK\x03\x04', `is an Excel workbook (XLSX) or a ZIP archive, not text. ${AS_TABLE}`],
  [
    '\xd0\xcf\x11\xe0',
    `is an Office file, not text. Open it, save it as CSV or plain text, and choose that file.`,
  ],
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
 * A byte-order mark decides, then the user's choice. Undefined for UTF-8 or a code page, which the
 * start of a file need not tell apart. Throws for a file that is not text.
 */
export function detectEncoding(
  name: string,
  head: Uint8Array,
  chosen?: Encoding,
): Encoding | undefined {
  const start = String.fromCharCode(...head.subarray(0, 8));
  const signature = SIGNATURES.find(([bytes]) => start.startsWith(bytes));
  if (signature) throw new Error(`"${name}" ${signature[1]}`);

  const marked = BYTE_ORDER_MARKS.find(([bytes]) => start.startsWith(bytes));
  const encoding = marked?.[1] ?? chosen ?? unmarkedUtf16(head);
  if (new TextDecoder(encoding).decode(head).includes('\0')) {
    throw new Error(
      `"${name}" holds binary data, not ${encoding ?? 'utf-8'} text. Save it as CSV or plain text, and choose that file.`,
    );
  }
  return encoding;
}
