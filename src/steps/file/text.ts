import { z } from 'zod';
import { defineStep } from '../../engine/step-type.ts';
import { LIMITS } from '../../tables/limits.ts';
import { describeFile, encodingInput, fileInput } from './inputs.ts';

export const textStep = defineStep({
  name: '/file/text',
  title: 'File to text',
  description: `Reads a whole file of up to ${LIMITS.textBytes / 1e6} MB as text.`,
  family: 'Files',
  input: z.strictObject({ file: fileInput, encoding: encodingInput }),
  output: z.string().meta({ description: 'The text, without a byte-order mark.' }),
  wire: 'file',
  describe: ({ file }) => describeFile(file),
  async run({ file, encoding }, context) {
    const { readText } = await import('../../tables/read/text.ts');
    return readText(file, encoding, context);
  },
});
