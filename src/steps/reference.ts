import { z } from 'zod';
import { inputSchemaOf, type FieldSchema } from '../engine/fields.ts';
import { typesIn, type Catalogue, type StepType } from '../engine/step-type.ts';
import { flowSchema } from '../flow/definition.ts';

/* The pages that derive from the declarations. `npm run docs` writes them. */

const INTRODUCTION = `# Steps

<!-- Generated from the step declarations by \`npm run docs\`. -->

Any input can be a [reference](flow-files.md#references). Inputs in bold are required. [Table files](table-files.md) has the rules for reading and writing, [Tables](tables.md) those for comparing, [HTTP requests](http.md) those for requests, and [Runs](runs.md) those for code.
`;

function typeOf({ editor, type, enum: options, items }: FieldSchema): string {
  if (options)
    return options.map((option) => `\`${typeof option === 'string' ? option : ''}\``).join(', ');
  if (editor) return editor;
  if (type === 'array') return items?.editor ? `list of ${items.editor}s` : 'list';
  return typeof type === 'string' ? type : 'any';
}

function rowsOf({ properties = {}, required = [] }: FieldSchema, prefix = ''): string[] {
  return Object.entries(properties).flatMap(([key, field]) => {
    const name = `\`${prefix}${key}\``;
    const fallback = typeof field.default === 'string' ? `By default \`${field.default}\`.` : '';
    const cells = [
      required.includes(key) ? `**${name}**` : name,
      typeOf(field),
      `${field.description ?? `${field.title ?? key}.`} ${fallback}`.trim(),
    ];
    return [
      `| ${cells.join(' | ')} |`,
      ...rowsOf(field.items ?? {}, `${key}[].`),
      ...rowsOf(field, `${key}.`),
    ];
  });
}

function secretsOf({ secrets }: StepType): string {
  const fields = secrets?.fields.map((field) => `\`${field}\``).join(', ');
  return fields ? `Takes [secrets](secrets.md) in ${fields}.\n\n` : '';
}

function sectionOf(type: StepType): string {
  return `## ${type.name}

**${type.title}.** ${type.description}

| Input | Type | Meaning |
| --- | --- | --- |
${rowsOf(inputSchemaOf(type)).join('\n') || '| Any | any | It has no fixed fields. |'}

${secretsOf(type)}Result: ${type.output.meta()?.description ?? ''}
`;
}

export function stepReference(catalogue: Catalogue): string {
  return [INTRODUCTION, ...typesIn(catalogue).map(sectionOf)].join('\n');
}

export function flowJsonSchema(): string {
  const schema = z.toJSONSchema(flowSchema.meta({ title: 'Millrace flow' }), { io: 'input' });
  return `${JSON.stringify(schema, null, 2)}\n`;
}
