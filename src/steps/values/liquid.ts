import { Liquid, toValue } from 'liquidjs';
import type { Json } from '../../flow/json.ts';
import { restoreNumbers } from '../../tables/exact-json.ts';
import type { TableContext } from '../../tables/table.ts';
import { quoted } from '../../tables/wording.ts';
import { about, dateConverter } from '../date/calculate.ts';
import type { DateContext } from '../date/reading.ts';
import { ESCAPES } from './escapes.ts';
import { checkFields } from './list-filters.ts';
import { calculateExactly } from './sums.ts';
import type { TemplateFormat } from './template.ts';

export const TEMPLATE_LIMITS = { seconds: 10, characters: 32_000_000, source: 1_000_000 };

/** The others read files, or write values without escaping them. */
const TAGS = new Set('if unless case for break continue assign raw comment #'.split(' '));
/** These depend on chance or on the device's time zone. */
const UNSTEADY = /^(?:sample|date_to_.*)$/;

function asText(given: unknown): string {
  const value: unknown = toValue(given) ?? '';
  return typeof value === 'string' ? value : JSON.stringify(value);
}

function memoized<T>(make: (first?: string, second?: string) => T) {
  const made = new Map<string, T>();
  return (first?: string, second?: string) => {
    const key = JSON.stringify([first, second]);
    const value = made.get(key) ?? make(first, second);
    made.set(key, value);
    return value;
  };
}

/** Liquid with no way out, that refuses unknown names and escapes all that it writes. */
export function liquidFor(format: TemplateFormat, context: DateContext & TableContext): Liquid {
  const liquid = new Liquid({
    templates: {},
    strictVariables: true,
    strictFilters: true,
    lenientIf: true,
    ownPropertyOnly: true,
    outputEscape: (value) => ESCAPES[format](asText(value)),
  });
  for (const name of Object.keys(liquid.tags))
    if (!TAGS.has(name)) Reflect.deleteProperty(liquid.tags, name);
  for (const name of Object.keys(liquid.filters))
    if (UNSTEADY.test(name)) Reflect.deleteProperty(liquid.filters, name);
  checkFields(liquid);
  calculateExactly(liquid);

  const escaping = (name: string, done: TemplateFormat, handler: (value: unknown) => string) =>
    liquid.registerFilter(name, { handler, raw: format === done });
  const html = (value: unknown) => ESCAPES.html(asText(value));
  escaping('escape', format === 'xml' ? 'xml' : 'html', html);
  escaping('newline_to_br', 'html', (value) => html(value).replace(/\r?\n/g, '<br>\n'));
  escaping('json', 'json', (value) =>
    restoreNumbers(JSON.stringify(toValue(value) ?? null), context.longNumbers?.known),
  );

  const dates = memoized((pattern, locale) => dateConverter({ format: pattern, locale }, context));
  liquid.registerFilter('date', (value: Json, pattern?: string, locale?: string) =>
    about(value, dates(pattern, locale)),
  );
  const numbers = memoized((digits, locale = 'en') => {
    const fixed = digits === undefined ? undefined : Number(digits);
    const options = { minimumFractionDigits: fixed, maximumFractionDigits: fixed ?? 20 };
    return new Intl.NumberFormat([locale, 'en'], options);
  });
  liquid.registerFilter('number', (value: Json, digits?: string, locale?: string) => {
    if (value === null || value === '') return '';
    // As text, a long number keeps all of its digits.
    const numeral = asText(value) as `${number}`;
    if (/^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/.test(numeral))
      return numbers(digits, locale).format(numeral);
    throw new Error(`${quoted(value)} is not a number.`);
  });
  return liquid;
}
