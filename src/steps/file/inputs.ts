import { z } from 'zod';
import { fileHandleSchema, inlineFileSchema } from '../../blobs/file.ts';
import { isObject, type Json } from '../../flow/json.ts';
import { ENCODINGS, type Encoding } from '../../tables/choices.ts';
import { isTableHandle } from '../../tables/handle.ts';

export const fileInput = z
  .union([fileHandleSchema, inlineFileSchema], {
    error: ({ input }) =>
      isTableHandle(input)
        ? 'must be a file, but is a table. Put a /table/write step in between'
        : 'must be a file. Choose one, wire in a step that makes one, or write {name, text}',
  })
  .meta({ title: 'File', description: 'The file to read.', editor: 'file' });

export const ENCODING_LABELS: Record<Encoding, string> = {
  'utf-8': 'UTF-8',
  'utf-16le': 'UTF-16, little-endian',
  'utf-16be': 'UTF-16, big-endian',
  'windows-1250': 'Central European (Windows-1250)',
  'windows-1251': 'Cyrillic (Windows-1251)',
  'windows-1252': 'Western (Windows-1252, Latin-1)',
  'windows-1253': 'Greek (Windows-1253)',
  'windows-1254': 'Turkish (Windows-1254)',
  'windows-1255': 'Hebrew (Windows-1255)',
  'windows-1256': 'Arabic (Windows-1256)',
  'windows-1257': 'Baltic (Windows-1257)',
  'iso-8859-2': 'Central European (ISO 8859-2)',
  'iso-8859-15': 'Western (ISO 8859-15)',
  macintosh: 'Western (Mac Roman)',
  shift_jis: 'Japanese (Shift JIS)',
  gb18030: 'Simplified Chinese (GB 18030, GBK)',
  big5: 'Traditional Chinese (Big5)',
  'euc-kr': 'Korean (EUC-KR)',
};

export const encodingInput = z.enum(ENCODINGS).optional().meta({
  title: 'Encoding',
  description: 'Detected, unless the words of the file leave it open.',
  labels: ENCODING_LABELS,
  placeholder: 'Detect',
  advanced: true,
});

/** What a card says of an unchecked `file` input, by its name or the reference to it. */
export function describeFile(file: Json | undefined): string {
  const name = isObject(file) ? file.name : file;
  return typeof name === 'string' ? `reads ${name}` : '';
}

/** For a step whose result is text, unless it is given a name for a file. */
export const asFileInput = z.string().optional().meta({
  title: 'Save as file',
  description: 'With a name, the result is a file in UTF-8.',
  placeholder: 'No, give text',
});

/** Markup as text, such as the body of a response, or in a file. */
export const sourceInput = (title: string) =>
  z
    .union([z.string(), fileInput], { error: 'must be text or a file' })
    .meta({ title, description: 'A file, or the text itself.', editor: 'file' });
