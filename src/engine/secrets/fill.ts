import { SECRET_IN_HOST } from '../../flow/check-secrets.ts';
import { isObject, mapValues, type Json } from '../../flow/json.ts';
import { originFixedBy, originOf } from '../../flow/origins.ts';
import { encodeInAddress, readPlaceholders } from '../../flow/secrets.ts';
import { finalFailure } from '../task.ts';

type ValueOf = (name: string) => string;

/** Replaces the placeholders in a value. Keys are left alone. */
export function fill(value: Json, valueOf: ValueOf): Json {
  if (Array.isArray(value)) return value.map((item) => fill(item, valueOf));
  if (isObject(value)) return mapValues(value, (item) => fill(item, valueOf));
  if (typeof value !== 'string') return value;
  return readPlaceholders(value)
    .map((part) => (typeof part === 'string' ? part : valueOf(part.secret)))
    .join('');
}

/** Fills a URL so that the server reads each secret as it is, and none decides which server. */
export function fillAddress(text: string, field: string, valueOf: ValueOf): string {
  let url = '';
  for (const part of readPlaceholders(text)) {
    if (typeof part === 'string') {
      url += part;
    } else if (url === '') {
      url = valueOf(part.secret).trim();
      if (originOf(url) !== undefined) continue;
      const message = `"${field}" starts with the secret "${part.secret}", whose value does not start with https:// or http://.`;
      throw finalFailure('INVALID_INPUT', message);
    } else if (originFixedBy(url) === undefined) {
      throw finalFailure('INVALID_INPUT', `"${field}" ${SECRET_IN_HOST}.`);
    } else {
      url += encodeInAddress(valueOf(part.secret), url);
    }
  }
  return url;
}
