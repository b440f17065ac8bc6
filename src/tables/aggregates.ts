import type { Json } from '../flow/json.ts';
import type { AggregateOp } from './choices.ts';
import { compare, whyNoOrder } from './compare.ts';
import { DecimalSum } from './decimal-sum.ts';
import { LIMITS } from './limits.ts';
import { asNumber } from './numbers.ts';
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

  constructor(private readonly which: 'first' | 'last' | 'min' | 'max') {}

  add(cell: Json) {
    if (this.cell === null || this.which === 'last') {
      this.cell = cell;
    } else if (this.which !== 'first') {
      const order = compare(cell, this.cell);
      if (order === undefined) return whyNoOrder(cell, this.cell);
      if (this.which === 'min' ? order < 0 : order > 0) this.cell = cell;
    }
    return undefined;
  }

  result() {
    return this.cell;
  }
}

class Distinct implements Accumulator {
  private readonly seen = new Set<Json>();

  constructor(private readonly inAllGroups: { values: number }) {}

  add(cell: Json) {
    const before = this.seen.size;
    this.inAllGroups.values += this.seen.add(keyOf(cell)).size - before;
    return this.inAllGroups.values > LIMITS.distinctValues
      ? `is past the limit of ${counted(LIMITS.distinctValues, 'distinct value')}. Filter the table first.`
      : undefined;
  }

  result() {
    return this.seen.size;
  }
}

/** Makes the accumulators of one grouping, which share the limit on distinct values. */
export function accumulatorMaker(): (op: AggregateOp) => Accumulator {
  const distinct = { values: 0 };
  return (op) => {
    switch (op) {
      case 'count':
        return new Count();
      case 'countDistinct':
        return new Distinct(distinct);
      case 'sum':
      case 'avg':
        return new Sum(op === 'avg');
      default:
        return new OneCell(op);
    }
  };
}
