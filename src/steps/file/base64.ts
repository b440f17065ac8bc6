import { concat } from '../../blobs/chunks.ts';
import type { FileValue } from '../../blobs/file.ts';
import type { TableContext } from '../../tables/table.ts';
import { counted, quoted } from '../../tables/wording.ts';
import { readWatched } from './watched.ts';

/** As base64 it is a third longer, and must still be a text that steps can pass on. */
const MAX_BYTES = 24_000_000;
const PIECE = 3 * 4096;

export function toBase64(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += PIECE)
    text += btoa(String.fromCharCode(...bytes.subarray(at, at + PIECE)));
  return text;
}

export async function fileToBase64(file: FileValue, context: TableContext): Promise<string> {
  if ('size' in file && file.size > MAX_BYTES) {
    throw new Error(
      `"${file.name}" has ${counted(file.size, 'byte')}, and at most ${counted(MAX_BYTES, 'byte')} can become base64. Pass on the file itself.`,
    );
  }
  const parts = [];
  for await (const part of readWatched(file, context)) parts.push(part);
  return toBase64(concat(parts));
}

/** Takes either alphabet, with or without padding and line breaks, and a `data:` URL. */
export function fromBase64(text: string): { bytes: Uint8Array; mediaType?: string } {
  const [head = '', mediaType] = /^\s*data:([^,;]*)[^,]{0,200};base64,/i.exec(text) ?? [];
  const body = text.slice(head.length);
  const refusal = (why: string) =>
    new Error(`"content" is not base64: ${why}. If it is plain text, set "from" to text.`);
  const stray = /[^\w+/=\s-]/.exec(body);
  if (stray) throw refusal(`character ${head.length + stray.index + 1} is ${quoted(stray[0])}`);
  let binary: string;
  try {
    binary = atob(body.replace(/\s/g, '').replaceAll('-', '+').replaceAll('_', '/'));
  } catch {
    throw refusal('it is cut short, or has a = before its end');
  }
  const bytes = new Uint8Array(binary.length).map((_, at) => binary.charCodeAt(at));
  return { bytes, mediaType: mediaType || undefined };
}
