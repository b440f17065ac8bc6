import { z } from 'zod';
import { defineStep } from '../../engine/step-type.ts';
import type { Json } from '../../flow/json.ts';
import { textOf, wordFor } from '../card-text.ts';

const LABELS = { sha256: 'SHA-256', sha512: 'SHA-512', sha1: 'SHA-1', md5: 'MD5', crc32: 'CRC32' };

export const hashStep = defineStep({
  name: '/data/hash',
  title: 'Hash',
  description: 'Gives the checksum of a text, a file of any size, or any other value.',
  family: 'Values',
  input: z.strictObject({
    data: z.unknown().meta({
      title: 'Data',
      description: 'Text counts as UTF-8, and other values as JSON with sorted keys.',
      wired: 'value',
    }),
    algorithm: z
      .enum(['sha256', 'sha512', 'sha1', 'md5', 'crc32'])
      .default('sha256')
      .meta({ title: 'Algorithm', labels: LABELS }),
    format: z
      .enum(['hex', 'base64'])
      .default('hex')
      .meta({ title: 'Write as', labels: { hex: 'Hexadecimal', base64: 'Base64' } }),
  }),
  output: z.string().meta({ description: 'The hash.' }),
  wire: 'data',
  describe: ({ algorithm = 'sha256', data }) =>
    [wordFor(LABELS, algorithm), textOf(data)].filter(Boolean).join(' of '),
  async run({ data = null, algorithm, format }, context) {
    return (await import('./digest.ts')).digest(data as Json, algorithm, format, context);
  },
});
