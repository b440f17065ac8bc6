import { isFileHandle } from '../../blobs/file.ts';
import { isObject, own, typeName, type Json, type JsonObject, type Path } from '../../flow/json.ts';
import { formatPath } from '../../flow/path.ts';
import { isTableHandle } from '../../tables/handle.ts';
import { openTable, toObject, type TableContext } from '../../tables/table.ts';
import { textOrFile } from '../file/text-result.ts';
import { escapeXml } from './escape.ts';
import { XML_LIMITS } from './limits.ts';
import { checkName } from './names.ts';

interface Job {
  data?: unknown;
  root?: string;
  item?: string;
  name?: string;
  fixNames?: boolean;
  compact?: boolean;
}

/** Where an element is written. `indent` is undefined where added spaces would change the text. */
interface Place {
  path: Path;
  depth: number;
  indent: string | undefined;
  prefixes: readonly string[];
}

const subjectOf = (path: Path) => `"${formatPath(['data', ...path])}"`;

function textOf(value: Json, path: Path, inAttribute = false): string {
  if (typeof value === 'object' && value !== null)
    throw new Error(`${subjectOf(path)} must be text or a number, but is ${typeName(value)}.`);
  return escapeXml(String(value ?? ''), subjectOf(path), inAttribute);
}

const isMany = (value: Json | undefined) => Array.isArray(value) || isTableHandle(value);

export function buildXml({ root, item = 'item', ...job }: Job, context: TableContext) {
  const nameOf = (key: string, { path, prefixes }: Place) =>
    checkName(key, subjectOf(path), prefixes, job.fixNames);

  /** A list or table repeats its element. A table only marks its place, to be filled in later. */
  function elements(key: string, value: Json, place: Place): string {
    if (isTableHandle(value)) return `\0${tables.push({ key, table: value, place }) - 1}\0`;
    if (!Array.isArray(value)) return element(key, value, place);
    const one = (each: Json, at: number) =>
      element(key, each, { ...place, path: [...place.path, at] });
    return value.map(one).join('');
  }

  function element(key: string, value: Json, outer: Place): string {
    const { path, indent } = outer;
    if (outer.depth >= XML_LIMITS.depth)
      throw new Error(`The data is nested more than ${XML_LIMITS.depth} deep, which is the limit.`);
    if (isFileHandle(value))
      throw new Error(
        `${subjectOf(path)} is a file. Put a /file/base64 or /file/text step between.`,
      );
    const object: JsonObject = isMany(value)
      ? { [item]: value }
      : isObject(value)
        ? value
        : { '#text': value };
    const entries = Object.entries(object);
    const declared = entries.flatMap(([name]) => /^@xmlns:(.+)/.exec(name)?.[1] ?? []);
    const place = { ...outer, prefixes: [...outer.prefixes, ...declared] };
    const name = nameOf(key, place);

    const attributes = new Map<string, string>();
    for (const [field, text] of entries.filter(
      ([field, text]) => field[0] === '@' && text !== null,
    )) {
      const attribute = nameOf(field.slice(1), place);
      if (attributes.has(attribute))
        throw new Error(
          `${subjectOf(path)} has two attributes that become ${attribute}. Rename one.`,
        );
      attributes.set(attribute, ` ${attribute}="${textOf(text, [...path, field], true)}"`);
    }
    const content = own(object, '#content') ?? own(object, '#text') ?? '';
    const children = entries.filter(([field]) => !/^@|^#(?:text|content)$/.test(field));
    const isSpaced = indent !== undefined && content === '';
    const inside = (field: string): Place => ({
      ...place,
      path: [...path, field],
      depth: outer.depth + 1,
      indent: isSpaced ? `${indent}  ` : undefined,
    });
    const written = (fields: [string, Json][]) =>
      fields.map(([field, each]) => elements(field, each, inside(field))).join('');
    const parts = Object.hasOwn(object, '#content') ? [content].flat() : [content];
    const text = parts.map((part) =>
      isObject(part) ? written(Object.entries(part)) : textOf(part, path),
    );
    const body = text.join('') + written(children);
    const start = `${indent ?? ''}<${name}${[...attributes.values()].join('')}`;
    return body === '' ? `${start}/>` : `${start}>${body}${isSpaced ? indent : ''}</${name}>`;
  }

  const tables: { key: string; table: Parameters<typeof openTable>[0]; place: Place }[] = [];

  /** Streams each table into its place. No text can hold the zero that marks one. */
  async function* filled(xml: string): AsyncGenerator<string> {
    for (const [at, part] of xml.split('\0').entries()) {
      const waiting = at % 2 === 1 ? tables[Number(part)] : undefined;
      if (!waiting) {
        yield part;
        continue;
      }
      const { key, place } = waiting;
      const { columns, batches } = openTable(waiting.table, context);
      let row = 0;
      for await (const batch of batches) {
        const rows = batch.map((cells) =>
          element(key, toObject(cells, columns), { ...place, path: [...place.path, row++] }),
        );
        yield* filled(rows.join(''));
      }
    }
  }

  const data = (job.data ?? null) as Json;
  const [first, second] = isObject(data) && !root ? Object.entries(data) : [];
  const isRooted = first && !second && !/^[@#]/.test(first[0]) && !isMany(first[1]);
  const [name, value] = isRooted ? first : [root || 'root', data];
  const indent = job.compact ? undefined : '\n';
  const body = element(name, value, {
    path: isRooted ? [name] : [],
    depth: 0,
    indent,
    prefixes: [],
  });
  const xml = `<?xml version="1.0" encoding="UTF-8"?>${body}${indent ?? ''}`;
  return textOrFile(filled(xml), job.name, context.blobs);
}
