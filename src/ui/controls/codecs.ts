import { messageOf } from '../../flow/errors.ts';
import type { Json } from '../../flow/json.ts';
import { fitsNumber, parseExactJson } from '../../tables/exact-json.ts';

/** How a value is shown in a text box, and read back. `parse` throws a message for bad text. */
export interface Codec {
  format: (value: Json | undefined) => string;
  parse: (text: string) => Json | undefined;
}

const asJson = (value: Json | undefined) =>
  value === undefined ? '' : JSON.stringify(value, null, 2);

export const textCodec: Codec = {
  format: (value) => (typeof value === 'string' ? value : asJson(value)),
  parse: (text) => (text === '' ? undefined : text),
};

/** `30` is a number and `true` a boolean; `007`, `1.50` and a long id stay as they were typed. */
export const scalarCodec: Codec = {
  format: textCodec.format,
  parse(text) {
    if (text === 'true' || text === 'false') return text === 'true';
    const isNumber = /^-?\d/.test(text) && String(Number(text)) === text && fitsNumber(text);
    return isNumber ? Number(text) : textCodec.parse(text);
  },
};

export const numberCodec: Codec = {
  format: textCodec.format,
  parse(text) {
    if (text.trim() === '') return undefined;
    if (Number.isFinite(Number(text))) return Number(text);
    throw new Error('This is not a number.');
  },
};

const LOOKS_LIKE_JSON = /^\s*[[{"]/;

/** Anything at all. Text that starts like JSON must be JSON, so that a slip is not taken for text. */
export const anyCodec: Codec = {
  format(value) {
    const readsBack =
      typeof value === 'string' &&
      !LOOKS_LIKE_JSON.test(value) &&
      scalarCodec.parse(value) === value;
    return readsBack ? value : asJson(value);
  },
  parse(text) {
    if (!LOOKS_LIKE_JSON.test(text)) return scalarCodec.parse(text);
    try {
      return parseExactJson(text);
    } catch (cause) {
      throw new Error(`Not saved until it is valid JSON. ${messageOf(cause)}`, { cause });
    }
  },
};
