import { z } from 'zod';
import { fileHandleSchema } from '../../blobs/file.ts';
import { defineStep, type StepType } from '../../engine/step-type.ts';
import { textOf } from '../card-text.ts';
import { describeFile, fileInput } from '../file/inputs.ts';

const packStep = defineStep({
  name: '/zip/pack',
  title: 'Pack into ZIP',
  description: 'Packs files into one ZIP archive, or one file with gzip.',
  family: 'Files',
  input: z.strictObject({
    files: z
      .preprocess(
        (files) => [files].flat(Infinity),
        z.array(fileInput.meta({ title: 'File', editor: 'file', wired: 'value' })),
      )
      .meta({ title: 'Files', description: 'Files, or lists of them such as a loop gives.' }),
    name: z.string().optional().meta({
      title: 'File name',
      description: 'One that ends in `.gz` makes gzip.',
      placeholder: 'files.zip',
    }),
  }),
  output: fileHandleSchema.meta({ editor: 'file', description: 'The archive.' }),
  initial: { files: [] },
  wire: 'files',
  describe: ({ name }) => textOf(name) || 'files.zip',
  run: async ({ files, name }, context) => (await import('./pack.ts')).pack(files, name, context),
});

const unpackStep = defineStep({
  name: '/zip/unpack',
  title: 'Unpack ZIP',
  description: 'Unpacks a ZIP or gzip file into a list of files, ready for a For each.',
  family: 'Files',
  input: z.strictObject({
    file: fileInput,
    pattern: z.string().max(1000).optional().meta({
      title: 'Only files like',
      description: 'Such as `*.csv, *.xlsx` or `2026/**`.',
      placeholder: 'All files',
    }),
  }),
  output: z.array(fileHandleSchema).meta({ description: 'The files, named with their folders.' }),
  wire: 'file',
  describe: ({ file, pattern }) => (pattern ? `only ${textOf(pattern)}` : describeFile(file)),
  async run({ file, pattern }, context) {
    return (await import('./unpack.ts')).unpack(file, pattern, context);
  },
});

export const zipSteps: StepType[] = [unpackStep, packStep];
