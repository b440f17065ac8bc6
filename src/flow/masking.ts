import { findCredentials } from './credentials.ts';
import { isObject, mapValues, type Json } from './json.ts';

const HIDDEN = '[hidden]';
const ALWAYS = /^((x-)?api[-_]?key|authorization)$/i;
const REQUEST = { fields: ['url', 'query', 'headers', 'auth', 'body', 'password'], address: 'url' };

function inText(text: string, field: string, key: string): string {
  return findCredentials({ [field]: { [key]: text } }, REQUEST).reduceRight(
    (rest, { start, end }) => rest.slice(0, start) + HIDDEN + rest.slice(end),
    text,
  );
}

/** Inputs are kept whole, but a key need not be on a screen or in a pasted report. */
export function masked(value: Json, field?: string, key = ''): Json {
  if (Array.isArray(value)) return value.map((item) => masked(item, field, key));
  if (isObject(value)) {
    return mapValues(value, (item, name) =>
      masked(item, field ?? REQUEST.fields.find((each) => each === name), name),
    );
  }
  const isPlaceholder = typeof value === 'string' && value.includes('⟦secret:');
  const isAlways = ALWAYS.test(key) || (field === 'auth' && /^(token|password|value)$/.test(key));
  if (isAlways && value !== null && !isPlaceholder) return HIDDEN;
  return typeof value === 'string' && field !== undefined ? inText(value, field, key) : value;
}
