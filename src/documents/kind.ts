import { readFile, type FileValue } from '../blobs/file.ts';
import type { Encoding } from '../tables/choices.ts';
import { firstBytes } from '../tables/read/bytes.ts';
import { detectEncoding } from '../tables/read/encoding.ts';
import type { TableContext } from '../tables/table.ts';
import type { DocumentFormat } from './handle.ts';

export type Kind =
  | { kind: DocumentFormat | 'image' }
  /** `what` says what it is, and what to do with it. */
  | { kind: 'other'; what: string; isEncrypted?: boolean };

const HEAD_BYTES = 64 * 1024;
/** PNG, JPEG, GIF, TIFF, WebP, BMP, HEIC and AVIF. */
const IMAGE =
  /^(?:\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF.{4}WEBP|BM.{4}\0{4}|.{4}ftyp(?:hei[cx]|mif1|avif))/s;
const PROLOG = /^(?:\s+|<\?xml[^>]*>|<!--[^]*?-->)*/;
const WHOLE_PAGE = /^<(?:!doctype\s+html|html|head|body)[\s>]/i;
const FRAGMENT = /^<(?:meta|title|h[1-6]|p|div|section|article|main|table|ul|ol)[\s>]/i;
const MARKDOWN_SIGNS = [
  /^#{1,6} \S/m,
  /^```/m,
  /\]\((?:https?:|[.#/])/,
  /\*\*\w[^*\n]*\*\*/,
  /^\|? ?:?-{3,}:? ?\|/m,
  /^[-*] \S/m,
];

/** Any text is valid Markdown, so here the name and media type settle what the content leaves open. */
function kindOfText(text: string, file: FileValue): DocumentFormat {
  const start = text.replace(PROLOG, '');
  const mediaType = 'mediaType' in file ? file.mediaType : '';
  if (WHOLE_PAGE.test(start)) return 'html';
  if (/\.(?:md|markdown|mdx)$/i.test(file.name) || mediaType.startsWith('text/markdown'))
    return 'markdown';
  if (/\.(?:txt|text|log|csv|tsv|jsonl?|ya?ml|xml)$/i.test(file.name)) return 'text';
  const isNamedHtml = /\.x?html?$/i.test(file.name) || mediaType.startsWith('text/html');
  if (FRAGMENT.test(start) || (isNamedHtml && /<[a-z]|&#?\w+;/i.test(text))) return 'html';
  return /^#{1,6} \S.*\r?\n\r?\n/.test(start) ||
    MARKDOWN_SIGNS.filter((sign) => sign.test(text)).length > 1
    ? 'markdown'
    : 'text';
}

async function kindOfArchive(file: FileValue, { blobs }: TableContext): Promise<Kind> {
  const { openArchive } = await import('../blobs/archive.ts');
  const archive = await openArchive(blobs, file).catch(() => undefined);
  if (!archive)
    return { kind: 'other', what: 'a damaged or incomplete Word file or archive. Get a new copy' };
  const has = (folder: RegExp) => archive.entries.some(({ name }) => folder.test(name));
  if (has(/^\/?word\//i) && archive.find('[Content_Types].xml')) return { kind: 'docx' };
  if (has(/^xl\//)) return { kind: 'other', what: 'a workbook. Read it with /table/read' };
  return has(/^ppt\/|^mimetype$/)
    ? {
        kind: 'other',
        what: 'a presentation, an e-book or an OpenDocument file. Save it as PDF or DOCX, or send it to /document/docling',
      }
    : { kind: 'other', what: 'a ZIP archive. Unpack it, and convert the files inside' };
}

function whyNoText(start: string): string {
  const zero = start.indexOf('\0');
  const isBinary = zero <= 0 || /[^\P{Cc}\0\s]|\0[^\0]\0/u.test(start);
  return isBinary
    ? 'not a PDF, DOCX, HTML or text file in a known encoding. Save it as one of those'
    : `text with a zero byte (NUL) on line ${start.slice(0, zero).split('\n').length}, which is a sign of damage. Remove it in an editor, or get a new copy`;
}

export async function kindOf(
  file: FileValue,
  encoding: Encoding | undefined,
  context: TableContext,
): Promise<Kind> {
  const head = await firstBytes(readFile(context.blobs, file), HEAD_BYTES);
  const start = String.fromCharCode(...head.subarray(0, 1024));

  if (start.startsWith('PK\x03\x04')) return kindOfArchive(file, context);
  // A server or a printer may put a few lines before a PDF, but text may also speak of one.
  if (/^(?:\xef\xbb\xbf)?\s*%PDF-|%PDF-\d\.\d\s*[\r\n](?:%|\d+ \d+ obj)/.test(start))
    return { kind: 'pdf' };
  if (IMAGE.test(start)) return { kind: 'image' };
  if (start.startsWith('{\\rtf'))
    return { kind: 'other', what: 'in Rich Text Format. Save it as DOCX' };
  if (start.startsWith('\xd0\xcf\x11\xe0')) {
    const isEncrypted = /Encrypt(?:ed|ion)/.test(new TextDecoder('utf-16le').decode(head));
    const what = isEncrypted
      ? 'an Office file with a password. Save a copy without one'
      : 'an old Office file, such as DOC, or one with a password. Save it as a plain DOCX';
    return { kind: 'other', what, isEncrypted };
  }
  try {
    const text = new TextDecoder(detectEncoding(file.name, head, encoding)).decode(head);
    return { kind: kindOfText(text, file) };
  } catch {
    return { kind: 'other', what: whyNoText(new TextDecoder().decode(head)) };
  }
}
