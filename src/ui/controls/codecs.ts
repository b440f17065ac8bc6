import { messageOf } from '../../flow/errors.ts';
import { isObject, sameJson, type Json } from '../../flow/json.ts';
import { fitsNumber, parseExactJson } from '../../tables/exact-json.ts';

/** How a value is shown in a text box, and read back. `parse` throws a message for bad text. */
export interface Codec {
  format: (value: Json | undefined) => string;
  parse: (text: string) => Json | undefined;
  /** What the user may not expect of text that is accepted. */
  remark?: (text: string) => string | undefined;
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

/** `[price]` is a column. Text that looks like one has an apostrophe in front, as in a spreadsheet. */
export const operandCodec: Codec = {
  format(value) {
    if (isObject(value) && typeof value.field === 'string') return `[${value.field}]`;
    const text = scalarCodec.format(value);
    return typeof value === 'string' && /^'*\[.+\]$/s.test(text) ? `'${text}` : text;
  },
  parse(text) {
    if (!/^'*\[.+\]$/s.test(text)) return scalarCodec.parse(text);
    return text.startsWith("'") ? text.slice(1) : { field: text.slice(1, -1) };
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

export const integerCodec: Codec = {
  format: textCodec.format,
  parse(text) {
    const value = numberCodec.parse(text);
    if (value === undefined || Number.isInteger(value)) return value;
    throw new Error('This is not a whole number.');
  },
};

/** A share between 0 and 1, shown in hundredths. */
export const percentCodec: Codec = {
  format: (value) =>
    typeof value === 'number'
      ? `${Number((value * 100).toPrecision(12))}%`
      : textCodec.format(value),
  parse(text) {
    const value = numberCodec.parse(text.replace(/%\s*$/, ''));
    if (typeof value !== 'number') return undefined;
    if (value >= 0 && value <= 100) return Number((value / 100).toPrecision(12));
    throw new Error('This is not between 0% and 100%.');
  },
};

/** A small bare number was most likely meant as seconds. */
export const durationCodec: Codec = {
  ...scalarCodec,
  remark: (text) =>
    /^[1-9]\d?$/.test(text) ? `That is ${text} ms. For seconds, write ${text}s.` : undefined,
};

/** Text that takes no references, and so would be sent with its braces. */
export const fixedTextCodec: Codec = {
  ...textCodec,
  remark: (text) =>
    /\{\{.*\}\}/.test(text) ? 'To have {{ }} filled in, choose Template from the menu.' : undefined,
};

const LOOKS_LIKE_JSON = /^\s*[[{"]/;

function readJson(text: string): { value: Json } | { fault: string } {
  try {
    return { value: parseExactJson(text) };
  } catch (error) {
    return { fault: messageOf(error) };
  }
}

/** Anything at all. Half-typed JSON is kept as text, so the value is always what the box shows. */
export const anyCodec: Codec = {
  format: (value) =>
    typeof value === 'string' && (anyCodec.parse(value) ?? '') === value ? value : asJson(value),
  parse(text) {
    if (!LOOKS_LIKE_JSON.test(text)) return scalarCodec.parse(text);
    const read = readJson(text);
    return 'value' in read ? read.value : text;
  },
  remark(text) {
    if (!LOOKS_LIKE_JSON.test(text)) return fixedTextCodec.remark?.(text);
    const read = readJson(text);
    if ('fault' in read) return `This is not valid JSON, so it counts as text. ${read.fault}`;
    return sameJson(read.value, JSON.parse(text))
      ? undefined
      : 'A number with that many digits is kept as text.';
  },
};
