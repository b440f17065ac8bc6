import { z } from 'zod';
import { fileHandleSchema, mediaTypeOf, storeFile } from '../../blobs/file.ts';
import { defineStep } from '../../engine/step-type.ts';
import { restoreNumbers } from '../../tables/exact-json.ts';
import { isTableHandle } from '../../tables/handle.ts';
import { textOf } from '../card-text.ts';
import { describeFile, fileInput } from './inputs.ts';

export const createStep = defineStep({
  name: '/file/create',
  title: 'Make a file',
  description: 'Saves text, base64 or a JSON value as a file.',
  family: 'Files',
  input: z
    .strictObject({
      content: z
        .unknown()
        .refine((value) => !isTableHandle(value), 'is a table. Save it with /table/write')
        .meta({
          title: 'Content',
          description: 'Text is written as UTF-8, and any other value as JSON.',
        }),
      name: z.string().min(1).meta({ title: 'File name' }),
      from: z
        .enum(['text', 'base64'])
        .default('text')
        .meta({ title: 'The content is', labels: { text: 'Text', base64: 'Base64' } }),
      mediaType: z
        .string()
        .optional()
        .meta({ title: 'Media type', placeholder: 'By the file name', advanced: true }),
    })
    .refine(({ from, content }) => from === 'text' || typeof content === 'string', {
      path: ['content'],
      error: 'must be text to be read as base64',
    }),
  output: fileHandleSchema.meta({ editor: 'file', description: 'The file.' }),
  initial: { name: 'result.txt' },
  wire: 'content',
  describe: ({ name }) => textOf(name),
  async run({ content = null, name, from, mediaType }, { blobs, longNumbers }) {
    const text =
      typeof content === 'string'
        ? content
        : restoreNumbers(`${JSON.stringify(content, null, 2)}\n`, longNumbers.known);
    if (from === 'text') return storeFile(blobs, name, new TextEncoder().encode(text), mediaType);
    const decoded = (await import('./base64.ts')).fromBase64(text);
    return storeFile(blobs, name, decoded.bytes, mediaType ?? decoded.mediaType);
  },
});

export const base64Step = defineStep({
  name: '/file/base64',
  title: 'File to base64',
  description: 'Writes a file of up to 24 MB as base64, to send inside JSON or show in a page.',
  family: 'Files',
  input: z.strictObject({
    file: fileInput,
    dataUrl: z.boolean().optional().meta({
      title: 'As a data URL',
      description: 'Puts `data:` and the media type in front.',
      placeholder: 'No',
    }),
  }),
  output: z.string().meta({ description: 'The base64, on one line.' }),
  wire: 'file',
  describe: ({ file }) => describeFile(file),
  async run({ file, dataUrl }, context) {
    const text = await (await import('./base64.ts')).fileToBase64(file, context);
    const type = 'mediaType' in file ? file.mediaType : mediaTypeOf(file.name);
    return dataUrl ? `data:${type.replaceAll(' ', '')};base64,${text}` : text;
  },
});
