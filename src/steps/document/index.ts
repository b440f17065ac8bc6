import { z } from 'zod';
import { CHUNK_COLUMNS, documentSchema } from '../../documents/handle.ts';
import { defineStep, type StepType } from '../../engine/step-type.ts';
import { textOf } from '../card-text.ts';
import { describeFile, fileInput } from '../file/inputs.ts';
import { tableOutput } from '../table/inputs.ts';
import { docling } from './docling.ts';
import { documentOutput, passwordInput, passwordIsSecret, sourceInput } from './inputs.ts';

const readsFile = {
  family: 'Documents',
  input: sourceInput,
  wire: 'file',
  fansOut: true,
  secrets: passwordIsSecret,
  describe: ({ file }) => describeFile(file),
} satisfies Partial<StepType>;

const classify = defineStep({
  ...readsFile,
  name: '/document/classify',
  title: 'Classify document',
  description: 'Tells from its content what a file is, and whether it is scanned and needs OCR.',
  output: z.unknown().meta({
    description:
      '`kind`, `title`, `pageCount`, `textPages`, `unreadPages`, `scanned`, `partlyScanned`, `encrypted`, and a `recommendation` (`convert`, `ocr`, `password` or `unsupported`) with its `reason`, and the `file` itself.',
  }),
  payload: 'file',
  run: async (source, context) => (await import('./classify.ts')).classify(source, context),
});

const convert = defineStep({
  ...readsFile,
  name: '/document/convert',
  title: 'Convert to Markdown',
  description: 'Turns a PDF, Word, HTML or text file into Markdown that knows its page numbers.',
  output: documentOutput,
  run: async (source, context) => (await import('./convert.ts')).convert(source, context),
});

const DEFAULT_SIZE = 2000;

const chunkInput = z
  .strictObject({
    document: z
      .union([documentSchema, fileInput, z.string()], {
        error: 'must be a converted document, a file or Markdown text',
      })
      .meta({
        title: 'Document',
        description: 'A converted document, a file to convert, or Markdown text.',
        editor: 'file',
      }),
    size: z.int().min(10).max(1_000_000).prefault(DEFAULT_SIZE).meta({
      title: 'Size',
      description: 'The most characters in a chunk. About four make a token.',
    }),
    overlap: z.int().min(0).optional().meta({
      title: 'Overlap',
      description: 'The most characters that a chunk repeats from the one before it.',
      placeholder: 'A tenth of the size',
    }),
    headingLevel: z.int().min(0).max(6).prefault(6).meta({
      title: 'Split at headings down to level',
      description: 'With 0, only the size ends a chunk.',
      advanced: true,
    }),
  })
  .refine(({ size, overlap = 0 }) => overlap <= size / 2, {
    path: ['overlap'],
    error: 'must be at most half of the size',
  });
export type ChunkInput = z.output<typeof chunkInput>;

const chunk = defineStep({
  name: '/document/chunk',
  title: 'Split into chunks',
  description: 'Splits a document by headings and size, for search or a language model.',
  family: 'Documents',
  input: chunkInput,
  output: tableOutput(
    'A table of `index`, `text`, `headings`, `firstPage`, `lastPage` and `size`.',
  ),
  wire: 'document',
  columns: () => CHUNK_COLUMNS,
  fansOut: true,
  describe: ({ size = DEFAULT_SIZE }) => `up to ${textOf(size)} characters`,
  run: async (input, context) => (await import('./chunk.ts')).chunk(input, context),
});

const pages = defineStep({
  name: '/document/pages',
  title: 'Read pages',
  description: 'One pass of the other document steps over a PDF. They run it by themselves.',
  family: 'Documents',
  unlisted: true,
  input: z.strictObject({
    file: fileInput,
    first: z.int().min(1).meta({ title: 'First page' }),
    last: z.int().min(1).meta({ title: 'Last page' }),
    password: passwordInput,
  }),
  output: z.unknown().meta({ description: '`{ blob }`, which holds the text and its places.' }),
  secrets: passwordIsSecret,
  describe: ({ file }) => describeFile(file),
  async run(given, context) {
    const { storePages } = await import('../../documents/pdf/read-pages.ts');
    const { input } = await context.secrets.open(given);
    return storePages(input, input.first, input.last, context);
  },
});

export const documentSteps: StepType[] = [convert, chunk, classify, docling, pages];
