import { z } from 'zod';
import { finalFailure } from '../../engine/task.ts';
import { textOf } from '../card-text.ts';
import { defineBuiltin, optional } from './builtin.ts';
import type { FileFormat } from './parse-file.ts';

function formatOf(path: string): FileFormat {
  if (/\.json$/i.test(path)) return 'json';
  return /\.ya?ml$/i.test(path) ? 'yaml' : 'text';
}

const INSTEAD = "give the file as the flow's input and read it with /file/text or /table/read";

export const loadFile = defineBuiltin('load_file', {
  title: 'Load a file beside the flow',
  description:
    "Reads JSON, YAML or text from the flow file's folder. It works on the command line and in Node, and not in a browser.",
  input: z.object({
    path: z.string().min(1, 'is not filled in').meta({
      title: 'Path',
      description: "From the flow file's folder, which it cannot leave.",
      placeholder: 'settings.yaml',
    }),
    format: optional(z.enum(['json', 'yaml', 'text'])).meta({
      title: 'Format',
      description: 'If left out, the extension decides, and any but .json, .yaml and .yml is text.',
      labels: { json: 'JSON', yaml: 'YAML', text: 'Text' },
    }),
  }),
  output: z
    .unknown()
    .meta({ description: '`{ data, metadata: { resolved_path, size_bytes, format } }`.' }),
  payload: 'data',
  describe: ({ path }) => textOf(path),

  async run({ path, format = formatOf(path) }, { machine, header: { folder } }) {
    if (!machine) {
      const message = `Files on disk cannot be read from here. Run the flow with "millrace run", or ${INSTEAD}.`;
      throw finalFailure('RESOURCE_UNAVAILABLE', message);
    }
    if (folder === undefined) {
      const message = `This run has no folder in which to look for "${path}". Start it with one, or ${INSTEAD}.`;
      throw finalFailure('RESOURCE_UNAVAILABLE', message);
    }
    const file = await machine.readFile(folder, path);
    const { parseFile } = await import('./parse-file.ts');
    return {
      data: parseFile(path, file.bytes, format),
      metadata: { resolved_path: file.path, size_bytes: file.bytes.length, format },
    };
  },
});
