import { z } from 'zod';
import { defineStep } from '../../engine/step-type.ts';
import type { Json } from '../../flow/json.ts';
import { textOf } from '../card-text.ts';
import { asFileInput } from '../file/inputs.ts';

const input = z.strictObject({
  data: z.unknown().optional().meta({
    title: 'Data',
    description: 'The template sees its fields by their names, and all of it as `data`.',
  }),
  template: z.string().meta({
    title: 'Template',
    description:
      'Liquid: `{{ name }}`, `{% for row in data %}…{% endfor %}`, `{% if paid %}…{% endif %}`.',
    editor: 'code',
    prose: true,
  }),
  format: z
    .enum(['text', 'html', 'xml', 'markdown', 'json'])
    .optional()
    .meta({
      title: 'Format',
      description: "Values are escaped for it. By default the file name's, or else text.",
      labels: { text: 'Plain text', html: 'HTML', xml: 'XML', markdown: 'Markdown', json: 'JSON' },
      placeholder: 'By the file name',
    }),
  name: asFileInput,
});
export type TemplateFormat = NonNullable<z.infer<typeof input>['format']>;

export const templateStep = defineStep({
  name: '/text/template',
  title: 'Text from a template',
  description: 'Fills in a letter, report or page, with loops over lists and tables.',
  family: 'Values',
  input,
  output: z.unknown().meta({ description: 'The text, or with `name` a file.' }),
  initial: { template: '' },
  wire: 'data',
  describe: ({ name, template }) => textOf(name) || (/\S.*/.exec(textOf(template))?.[0] ?? ''),
  async run({ data = null, ...job }, context) {
    return (await import('./render.ts')).render({ ...job, data: data as Json }, context);
  },
});
