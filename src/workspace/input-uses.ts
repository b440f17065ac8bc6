import type { Step } from '../flow/definition.ts';
import { isObject, mapValues, type Json, type Path } from '../flow/json.ts';
import { parsePath } from '../flow/path.ts';
import { referenceKind } from '../flow/references.ts';
import { member, mentionsOf, splitTemplate } from '../flow/script.ts';
import { pathTo } from './branches.ts';
import type { FlowDocument } from './flow-document.ts';
import { updateVariant, variantsOf } from './variants.ts';

/** `$.order.lines[0]` */
const rootedPath = (path: Path) =>
  path.reduce<string>(
    (text, key) => (typeof key === 'number' ? `${text}[${key}]` : member(text, key)),
    '$',
  );

function renamed(value: Json, from: string, to: string): Json {
  const inScript = (source: string) =>
    mentionsOf('input', source).reduceRight(
      (text, { name, start, end }) =>
        name === from ? text.slice(0, start) + member('input', to) + text.slice(end) : text,
      source,
    );
  const inPath = (text: string) => {
    const [first, ...rest] = parsePath(text) ?? [];
    return first !== from ? text : rest.length > 0 ? rootedPath([to, ...rest]) : pathTo(to);
  };
  const inTemplate = (template: string) =>
    splitTemplate(template)
      .map((part) =>
        'script' in part
          ? `{{${inScript(part.script)}}}`
          : 'text' in part
            ? part.text
            : `{{${part.unclosed}`,
      )
      .join('');

  if (Array.isArray(value)) return value.map((item) => renamed(item, from, to));
  if (!isObject(value) || referenceKind(value) === '$literal') return value;
  return mapValues(value, (item, key) => {
    if (typeof item !== 'string') return renamed(item, from, to);
    if (key === '$input') return inPath(item);
    return key === '$expr' ? inScript(item) : key === '$template' ? inTemplate(item) : item;
  });
}

/** Makes references, expressions and variants' conditions follow a field of the input. */
export function renameInputUses(flow: FlowDocument, from: string, to: string): void {
  for (const key of flow.snapshot.steps.keys()) {
    flow.updateStep(key, ({ metadata, ...step }) => ({
      ...(renamed(step, from, to) as Step),
      metadata,
    }));
  }
  const inField = (field?: string) =>
    field === from || field?.startsWith(`${from}.`) ? to + field.slice(from.length) : field;
  flow.updateFields((fields) => ({
    ...fields,
    output: fields.output === undefined ? undefined : renamed(fields.output, from, to),
  }));
  for (const [at, { conditions }] of variantsOf(flow.snapshot.flow).entries()) {
    updateVariant(flow, at, {
      conditions: conditions?.map((row) => ({ ...row, field: inField(row.field) })),
    });
  }
}
