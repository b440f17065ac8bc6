import { z } from 'zod';
import { DOCUMENT_FORMATS, documentSchema } from '../../documents/handle.ts';
import { encodingInput, fileInput } from '../file/inputs.ts';

export const passwordInput = z.string().optional().meta({
  title: 'Password',
  description: 'Of a PDF that needs one. Best a secret.',
  advanced: true,
});

export const passwordIsSecret = { fields: ['password'], local: true };

export const sourceInput = z.strictObject({
  file: fileInput.meta({ description: 'A PDF, DOCX, HTML, Markdown or text file.' }),
  password: passwordInput,
  format: z
    .enum(DOCUMENT_FORMATS)
    .optional()
    .meta({
      title: 'Format',
      labels: {
        pdf: 'PDF',
        docx: 'Word (DOCX)',
        html: 'HTML',
        markdown: 'Markdown',
        text: 'Plain text',
      },
      placeholder: 'Detect',
      advanced: true,
    }),
  encoding: encodingInput,
});
export type Source = z.output<typeof sourceInput>;

export const documentOutput = documentSchema.meta({
  editor: 'file',
  description: 'A Markdown file that also has `title`, `pageCount` and `unreadPages`.',
});
