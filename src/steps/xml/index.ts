import { z } from 'zod';
import { defineStep, type StepType } from '../../engine/step-type.ts';
import { textOf } from '../card-text.ts';
import { asFileInput, describeFile, encodingInput, sourceInput } from '../file/inputs.ts';
import { tableOutput } from '../table/inputs.ts';

const family = 'XML and HTML';
const source = sourceInput('XML');
const option = (title: string, description: string) =>
  z.boolean().optional().meta({ title, description, placeholder: 'No', advanced: true });

const reading = {
  lists: z
    .array(z.string().min(1).meta({ title: 'Element' }))
    .optional()
    .meta({
      title: 'Always a list',
      description: 'Elements that are a list even when a document has only one.',
    }),
  dropPrefixes: option('Drop prefixes', 'Reads `soap:Body` as `Body`, and leaves out `xmlns`.'),
  trim: option('Trim text', 'Takes spaces and line breaks off both ends of each value.'),
  encoding: encodingInput,
};

const parseStep = defineStep({
  name: '/xml/parse',
  title: 'Read XML',
  description: 'Reads XML into fields and lists. Attributes start with `@`, and values stay text.',
  family,
  input: z.strictObject({ source, ...reading }),
  output: z.unknown().meta({ description: 'An object with one field, the root element.' }),
  wire: 'source',
  describe: (input) => describeFile(input.source),
  run: async (input, context) => (await import('./read.ts')).parseXml(input, context),
});

const tableStep = defineStep({
  name: '/xml/table',
  title: 'XML to table',
  description: 'Makes a row of each repeated element in XML of any size.',
  family,
  input: z.strictObject({
    source,
    element: z.string().optional().meta({
      title: 'Row element',
      description: 'A name such as `item`, or a path such as `channel/item`.',
      placeholder: 'Detect',
    }),
    ...reading,
  }),
  output: tableOutput('A table with columns such as `@id` and `customer.name`.'),
  wire: 'source',
  describe: (input) =>
    input.element ? `a row for each ${textOf(input.element)}` : describeFile(input.source),
  run: async (input, context) => (await import('./read.ts')).readXmlTable(input, context),
});

const buildStep = defineStep({
  name: '/xml/build',
  title: 'Write XML',
  description: 'Writes an object, a list or a table as XML. Fields with `@` become attributes.',
  family,
  input: z.strictObject({
    data: z.unknown().meta({ title: 'Data', wired: 'value' }),
    root: z.string().optional().meta({
      title: 'Root element',
      description: "By default the data's only field, or else `root`.",
    }),
    item: z.string().optional().meta({
      title: 'Item element',
      description: 'For the rows or items of data that is a table or a list.',
      placeholder: 'item',
    }),
    name: asFileInput,
    fixNames: option('Mend names', 'Writes `_` for what a name may not hold, such as a space.'),
    compact: option('On one line', 'Leaves out line breaks and indentation.'),
  }),
  output: z.unknown().meta({ description: 'The text, or with `name` a file.' }),
  wire: 'data',
  describe: ({ name, root }) => textOf(name) || (root ? `<${textOf(root)}>` : ''),
  run: async (input, context) => (await import('./build.ts')).buildXml(input, context),
});

export const xmlSteps: StepType[] = [parseStep, tableStep, buildStep];
