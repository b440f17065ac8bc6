import { toValue, type Liquid } from 'liquidjs';
import type { Json } from '../../flow/json.ts';
import { minus, over, plus, times, toDecimal, toNumber } from '../../tables/decimal.ts';
import { asNumber } from '../../tables/numbers.ts';
import { quoted } from '../../tables/wording.ts';
import { cellsOf, wrapFilter } from './list-filters.ts';

/** Liquid itself takes any text that is no number for 0. Here only an empty value is. */
function numberIn(given: unknown): number {
  const value = (toValue(given) ?? '') as Json;
  const number = value === '' ? 0 : asNumber(value);
  if (number === undefined) throw new Error(`${quoted(value)} is not a number.`);
  return number;
}

const exact = (value: unknown) => toDecimal(numberIn(value));

/** Makes a template calculate as table steps do: in decimals, and only with numbers. */
export function calculateExactly(liquid: Liquid): void {
  for (const name of ['abs', 'at_least', 'at_most', 'ceil', 'floor', 'modulo', 'round'])
    wrapFilter(liquid, name, (given) => given.map(numberIn));
  for (const [name, operate] of Object.entries({ plus, minus, times }))
    liquid.registerFilter(name, (a, b) => toNumber(operate(exact(a), exact(b))));

  liquid.registerFilter('divided_by', (a, b) => {
    if (numberIn(b) === 0) throw new Error('It divides by zero. Put that inside an {% if %}.');
    return toNumber(over(exact(a), exact(b)));
  });
  liquid.registerFilter('sum', (list, field?: string) =>
    toNumber(cellsOf(list, field).map(exact).reduce(plus, toDecimal(0))),
  );
}
