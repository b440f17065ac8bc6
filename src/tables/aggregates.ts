import type { Json } from '../flow/json.ts';
import type { AggregateOp } from './choices.ts';
import { compare, whyNoOrder } from './compare.ts';
import { DecimalSum } from './decimal-sum.ts';
import { LIMITS } from './limits.ts';
import { asNumber } from './numbers.ts';
import type { Holding } from './spill/holding.ts';
import { counted } from './wording.ts';

/** One aggregate of one group. It is given only cells that are not empty. */
export interface Accumulator {
  /** Returns what is wrong with a cell that it cannot take, worded to follow "which". */
  add(cell: Json): string | undefined;
  result(): Json;
}

/** Tells values apart as a `Map` key: objects by content, and never mistaken for text. */
export function keyOf(value: Json): Json {
  if (typeof value === 'string') return value.startsWith('\0') ? `\0${value}` : value;
  return typeof value === 'object' && value !== null ? `\0${JSON.stringify(value)}` : value;
}

class Count implements Accumulator {
  private count = 0;

  add(): undefined {
    this.count++;
  }

  result() {
    return this.count;
  }
}

class Sum implements Accumulator {
  private readonly sum = new DecimalSum();
  private count = 0;

  constructor(private readonly average: boolean) {}

  add(cell: Json) {
    const value = asNumber(cell);
    if (value === undefined) return 'is not a number. Correct it, or filter such rows out first.';
    this.sum.add(value);
    this.count++;
    return undefined;
  }

  result() {
    if (!this.average) return this.sum.dividedBy(1);
    return this.count > 0 ? this.sum.dividedBy(this.count) : null;
  }
}

class OneCell implements Accumulator {
  private cell: Json = null;

  constructor(
    private readonly which: 'first' | 'last' | 'min' | 'max',
    private readonly holding: Holding,
  ) {}

  private take(cell: Json) {
    this.holding.replaceValue(this.cell, cell);
    this.cell = cell;
  }

  add(cell: Json) {
    if (this.cell === null || this.which === 'last') {
      this.take(cell);
    } else if (this.which !== 'first') {
      const order = compare(cell, this.cell);
      if (order === undefined) return whyNoOrder(cell, this.cell);
      if (this.which === 'min' ? order < 0 : order > 0) this.take(cell);
    }
    return undefined;
  }

  result() {
    return this.cell;
  }
}

class Distinct implements Accumulator {
  private readonly seen = new Set<Json>();

  constructor(private readonly holding: Holding) {}

  add(cell: Json) {
    if (this.seen.size < this.seen.add(keyOf(cell)).size) this.holding.addValue(cell);
    return this.seen.size > LIMITS.distinctValues
      ? `is past the limit of ${counted(LIMITS.distinctValues, 'distinct value')}. Filter the table first.`
      : undefined;
  }

  result() {
    return this.seen.size;
  }
}

export function accumulatorFor(op: AggregateOp, holding: Holding): Accumulator {
  switch (op) {
    case 'count':
      return new Count();
    case 'countDistinct':
      return new Distinct(holding);
    case 'sum':
    case 'avg':
      return new Sum(op === 'avg');
    default:
      return new OneCell(op, holding);
  }
}

/** What an accumulator has come to, for the column of that name. */
export function resultOf(accumulator: Accumulator, name: string): Json {
  const result = accumulator.result();
  if (result !== Infinity && result !== -Infinity) return result;
  throw new Error(`The sum "${name}" is too large for a number. Scale its values down.`);
}
