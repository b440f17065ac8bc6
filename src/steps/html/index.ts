import { z } from 'zod';
import { defineStep, type StepType } from '../../engine/step-type.ts';
import { isObject, type Json } from '../../flow/json.ts';
import { listOf, textOf } from '../card-text.ts';
import { describeFile, encodingInput, sourceInput } from '../file/inputs.ts';
import { tableOutput } from '../table/inputs.ts';

const family = 'XML and HTML';
const source = sourceInput('HTML');
const filled = z.string().min(1, 'is not filled in');

const field = z
  .strictObject({
    name: filled.meta({ title: 'Name' }),
    selector: z.string().optional().meta({
      title: 'CSS selector',
      description: 'Left out, the item or page itself.',
    }),
    take: z
      .enum(['text', 'link', 'attribute', 'html'])
      .default('text')
      .meta({
        title: 'Take',
        description: 'A link is the `href` or `src`, made absolute.',
        labels: { text: 'Text', link: 'Link', attribute: 'Attribute', html: 'Inner HTML' },
      }),
    attribute: z
      .string()
      .optional()
      .meta({
        title: 'Attribute',
        description: 'The name of the attribute to take.',
        hiddenWhen: { field: 'take', values: ['text', 'link', 'html'] },
      }),
    all: z.boolean().optional().meta({
      title: 'All matches',
      description: 'A list of all matches, and not the first.',
    }),
  })
  .refine(({ take, attribute }) => take !== 'attribute' || attribute, {
    path: ['attribute'],
    error: 'is not filled in',
  });
export type HtmlField = z.infer<typeof field>;

const fields = z
  .array(field)
  .min(1)
  .refine((rows) => new Set(rows.map(({ name }) => name)).size === rows.length, 'has a name twice')
  .meta({ title: 'Fields', description: 'Selectors are like `h1` or `.price`.', ordered: true });

const baseUrl = z.string().optional().meta({
  title: 'Address of the page',
  description: 'Links are made absolute against it.',
  placeholder: 'https://example.com/page',
});

const initial = { fields: [{ name: 'title', selector: 'h1' }] };
const nameOf = (row: Json) => (isObject(row) ? textOf(row.name) : '');
const namesOf = (rows: Json | undefined) => listOf(rows, nameOf);

const extractStep = defineStep({
  name: '/html/extract',
  title: 'Extract from HTML',
  description: 'Picks text, links and attributes out of a page by CSS selectors.',
  family,
  input: z.strictObject({ source, fields, baseUrl, encoding: encodingInput }),
  output: z.unknown().meta({ description: 'An object. A field without a match is null.' }),
  initial,
  wire: 'source',
  describe: (input) => namesOf(input.fields),
  run: async (input, context) => (await import('./extract.ts')).extract(input, context),
});

const itemsStep = defineStep({
  name: '/html/items',
  title: 'HTML items to table',
  description: 'Makes a row of each repeated item of a page, such as a product or a post.',
  family,
  input: z.strictObject({
    source,
    selector: filled.meta({
      title: 'Item selector',
      description: 'A CSS selector. Fields are looked for inside each match.',
      placeholder: '.product',
    }),
    fields,
    baseUrl,
    encoding: encodingInput,
  }),
  output: tableOutput('A table with a column for each field.'),
  initial: { fields: [{ name: 'text' }] },
  columns: (input) => [input.fields ?? []].flat().map(nameOf).filter(Boolean),
  wire: 'source',
  describe: (input) => [textOf(input.selector), namesOf(input.fields)].filter(Boolean).join(': '),
  run: async (input, context) => (await import('./extract.ts')).extractItems(input, context),
});

const tableStep = defineStep({
  name: '/html/table',
  title: 'Read HTML table',
  description: 'Reads a table of a page, with its merged cells filled in.',
  family,
  input: z.strictObject({
    source,
    selector: z.string().optional().meta({
      title: 'Table',
      description: 'A CSS selector of the table, or of something around it.',
      placeholder: 'table',
    }),
    number: z.int().min(1).optional().meta({
      title: 'Which one',
      description: 'Counted from 1, where several tables fit.',
    }),
    headerRows: z.int().min(0).optional().meta({
      title: 'Header rows',
      description: 'How many rows name the columns.',
      placeholder: 'Detect',
      advanced: true,
    }),
    encoding: encodingInput,
  }),
  output: tableOutput('A table whose cells are text.'),
  wire: 'source',
  describe: (input) => textOf(input.selector) || describeFile(input.source),
  run: async (input, context) => (await import('./table.ts')).readHtmlTable(input, context),
});

export const htmlSteps: StepType[] = [extractStep, itemsStep, tableStep];
