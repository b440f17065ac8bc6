import { DATE_ORDERS, type DateOrder } from '../choices.ts';
import { isMissing } from './amounts.ts';
import type { Example } from './column-survey.ts';
import { dateReadings, type DateReadings } from './date-spelling.ts';
import { isBlank, type Place } from './source.ts';

export type DateExample = Example & { readings: DateReadings };

/** The first cell of a row of totals. */
export const TOTAL = /^\s*(grand )?(total|sum|summe|gesamt)\b/i;

/** Most cells of a clean column: up to the 28th, every month has the day. */
const EARLY_ISO = /^\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])(?:[T ]\d\d:\d\d:\d\d)?$/;

/** Narrows down, cell by cell, the orders in which every cell of a column is a date. */
export class DateSurvey {
  orders: DateOrder[];
  /** The first date that is not in ISO already. */
  local: DateExample | undefined;
  /** The first that reads in two ways. */
  ambiguous: DateExample | undefined;
  shortYear: DateExample | undefined;
  /** The cell that left no order. */
  spoiler: Example | undefined;
  hasDates = false;
  /** Some date could not be a version or a code. */
  isPlain = false;

  constructor(chosen: DateOrder | undefined) {
    this.orders = chosen ? [chosen] : [...DATE_ORDERS];
  }

  add(cell: string, place: Place): void {
    if (this.spoiler || (this.hasDates && EARLY_ISO.test(cell)) || isBlank(cell)) return;
    const readings = dateReadings(cell);
    if (!readings && (isMissing(cell) || (this.hasDates && TOTAL.test(cell)))) return;
    this.hasDates ||= readings !== undefined;
    if (readings?.ymd === cell) return;

    this.orders = this.orders.filter((order) => readings?.[order] !== undefined);
    if (this.orders.length === 0) this.spoiler = { cell, place };
    if (!readings) return;
    const example = { cell, place, readings };
    this.local ??= example;
    this.isPlain ||= !readings.mayBeCode;
    if (readings.hasShortYear) this.shortYear ??= example;
    const ways = new Set(this.rivals(readings).map((order) => readings[order]));
    if (ways.size > 1) this.ambiguous ??= example;
  }

  /** The order that the column's own cells prove, if they needed one. */
  get proven(): DateOrder | undefined {
    const rivals = this.local ? this.rivals(this.local.readings) : [];
    return rivals.length === 1 ? rivals[0] : undefined;
  }

  /** `peers` is the order of the file's other dates. Undefined if the cells leave it open. */
  order(peers: DateOrder | undefined): DateOrder | undefined {
    const { ambiguous, proven, orders } = this;
    if (proven) return proven;
    if (!ambiguous) return orders[0];
    // No country writes the month first with dots.
    if (ambiguous.readings.isDotted && orders.includes('dmy')) return 'dmy';
    return peers && orders.includes(peers) ? peers : undefined;
  }

  /** A short year stands first only between dashes, unless nothing else fits. */
  private rivals({ isDashed }: DateReadings): DateOrder[] {
    return this.orders.filter((order) => order !== 'ymd' || isDashed || this.orders.length === 1);
  }
}
