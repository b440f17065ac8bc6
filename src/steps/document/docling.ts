import { z } from 'zod';
import { defineStep } from '../../engine/step-type.ts';
import { namedValues } from '../../flow/named-values.ts';
import { textOf } from '../card-text.ts';
import { fileInput } from '../file/inputs.ts';
import { isWebAddress } from '../http/request.ts';
import { documentOutput } from './inputs.ts';

const input = z.strictObject({
  file: fileInput.meta({ description: 'A scan, a picture or any other document.' }),
  url: z
    .string()
    .refine(isWebAddress, 'must be an address that starts with https:// or http://')
    .meta({
      title: 'Server',
      description: 'The address of your docling-serve. The file is sent there.',
      placeholder: 'https://',
    }),
  apiKey: z
    .string()
    .optional()
    .meta({ title: 'API key', description: 'If the server asks for one. Best a secret.' }),
  ocr: z
    .enum(['auto', 'always', 'never'])
    .prefault('auto')
    .meta({
      title: 'OCR',
      labels: {
        auto: 'Where a page has pictures',
        always: 'Always, in place of its text',
        never: 'Never',
      },
    }),
  languages: z.array(z.string().min(1, 'is not filled in')).optional().meta({
    title: 'Languages',
    description: "For OCR, by the server's codes, such as en or de.",
    advanced: true,
  }),
  options: namedValues(z.union([z.string(), z.number(), z.boolean()]))
    .optional()
    .meta({
      title: 'Server options',
      description: 'Passed on by their names in docling-serve, such as `table_mode`.',
      advanced: true,
    }),
});
export type DoclingInput = z.output<typeof input>;

const task = () => import('./docling-task.ts');

export const docling = defineStep({
  name: '/document/docling',
  title: 'Convert with Docling',
  description:
    'Has a docling-serve server turn a file into Markdown, with OCR and layout analysis.',
  family: 'Documents',
  input,
  output: documentOutput,
  wire: 'file',
  secrets: { fields: ['apiKey'], address: 'url' },
  // Converting again costs time, but changes nothing.
  effects: () => 'idempotent',
  describe: ({ url }) => textOf(url).replace(/^https?:\/\//, 'at '),
  run: async (given, context) => (await task()).submit(given, context),
  status: { check: async (given, context, ticket) => (await task()).check(given, context, ticket) },
});
