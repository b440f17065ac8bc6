import { isObject, type Json, type JsonObject } from '../../../flow/json.ts';
import { referencesIn } from '../../../flow/references.ts';
import type { Option } from './options.ts';

/* A command's data as the fields of a form, wherever that sends the same. Otherwise it stays text. */

export type FileFor = (path: string) => Json;

/** A name that repeats holds a list. */
function gathered(pairs: [string, Json][]): JsonObject {
  const lists = new Map<string, Json[]>(pairs.map(([name]) => [name, []]));
  for (const [name, value] of pairs) lists.get(name)?.push(value);
  return Object.fromEntries(
    Array.from(lists, ([name, values]) => [name, values.length > 1 ? values : (values[0] ?? null)]),
  );
}

function split(text: string): [string, string] {
  const at = text.indexOf('=');
  return at < 0 ? ['', text] : [text.slice(0, at), text.slice(at + 1)];
}

/** The file that an option reads its data from, if it names one. */
export function fileIn([name, value]: Option): string | undefined {
  if (name === 'upload-file') return value;
  const pattern = name === 'data-urlencode' ? /^[^=@]*@(.*)/s : /^@(.*)/s;
  return name === 'data-raw' ? undefined : pattern.exec(value)?.[1];
}

export function joinData(options: Option[]): string {
  const parts = options.map(([option, value]) => {
    if (option !== 'data-urlencode' && option !== 'url-query') return value;
    const [name, content] = split(value);
    return `${name && `${name}=`}${encodeURIComponent(content.toWellFormed())}`;
  });
  return parts.join(options.every(([name]) => name === 'json') ? '' : '&');
}

/** Data must not read as a reference, or as a misspelt one. */
const hasDollarKey = (value: Json) => /"\$\w*":/.test(JSON.stringify(value));

function asJson(text: string): Json | undefined {
  try {
    const value = JSON.parse(text) as Json;
    const numerals = text.replace(/"(?:\\.|[^"\\])*"/g, '').match(/-?\d[\d.eE+-]*/g) ?? [];
    const isExact = numerals.every((numeral) => String(Number(numeral)) === numeral);
    return typeof value === 'object' && value && isExact && !hasDollarKey(value)
      ? value
      : undefined;
  } catch {
    return undefined;
  }
}

function asForm(text: string): JsonObject | undefined {
  const pairs = [...new URLSearchParams(text)];
  const fields = gathered(pairs);
  // In `items[][a]=1&items[][b]=2&items[][a]=3` the order is what tells the items apart.
  const order = Object.entries(fields).flatMap(([name, values]) => [values].flat().map(() => name));
  const isSame =
    text.split('&').every((pair) => /^[^={<\s]+=/.test(pair)) &&
    pairs.every(([name, value], at) => order[at] === name && !(name + value).includes('\ufffd'));
  return isSame && !hasDollarKey(fields) ? fields : undefined;
}

function multipartOf(parts: [name: string, value: Json][]): JsonObject {
  const isFile = ([, value]: [string, Json]) => isObject(value);
  const [fields, files] = [
    gathered(parts.filter((part) => !isFile(part))),
    gathered(parts.filter(isFile)),
  ];
  return {
    bodyType: 'multipart',
    ...(Object.keys(fields).length > 0 && {
      body: referencesIn(fields).length > 0 ? { $literal: fields } : fields,
    }),
    ...(Object.keys(files).length > 0 && { files }),
  };
}

/** As browsers copy a form: written out whole, and with its files left empty. */
function asMultipart(text: string, boundary: string, fileFor: FileFor): JsonObject | undefined {
  const parts = text
    .split(`--${boundary}`)
    .slice(1, -1)
    .map((part) => /^\r?\n(.*?)\r?\n\r?\n(.*?)(?:\r?\n)?$/s.exec(part));
  if (parts.length === 0 || parts.includes(null)) return undefined;
  return multipartOf(
    parts.map((part) => {
      const [, head = '', content = ''] = part ?? [];
      const file = /; *filename="([^"]*)"/.exec(head)?.[1];
      return [
        /; *name="([^"]*)"/.exec(head)?.[1] ?? '',
        file === undefined ? content : fileFor(file),
      ];
    }),
  );
}

export function bodyOfData(text: string, contentType: string, fileFor: FileFor): JsonObject {
  const boundary = /^multipart\/form-data;.*boundary="?([^";]+)/i.exec(contentType)?.[1];
  if (boundary) return asMultipart(text, boundary, fileFor) ?? { body: text };
  if (/^application\/x-www-form-urlencoded|^$/i.test(contentType))
    return { bodyType: 'form', body: asForm(text) ?? text };
  const json = /[/+]json\b/i.test(contentType) ? asJson(text) : undefined;
  return json ? { bodyType: 'json', body: json } : { body: text };
}

/** `-F name=value`, in which Postman quotes the value once more. */
export function bodyOfForm(options: Option[], fileFor: FileFor): JsonObject {
  return multipartOf(
    options.map(([option, field]) => {
      const [name, value] = split(field);
      if (option === 'form-string') return [name, value];
      const [, isFile, quoted, bare = ''] =
        /^([@<]?)(?:"((?:\\.|[^"\\])*)"|(.*?))(?:; *(?:type|filename|headers)=.*)?$/s.exec(value) ??
        [];
      const content = quoted?.replace(/\\(["\\])/g, '$1') ?? bare;
      return [name, isFile ? fileFor(content) : content];
    }),
  );
}
