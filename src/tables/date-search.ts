import type { Json } from '../flow/json.ts';
import { isEmpty } from './compare.ts';
import { isIsoDate, meaningsOf } from './date-order.ts';
import { quoted, WARNING } from './wording.ts';

const YEAR_FIRST = /^\^?\d{4}(?:-|$)/;
/** As the reader writes a date that it has found. */
const READ_DATE = /^(\d{4})-(\d\d)-(\d\d)(?= \d\d:\d\d:\d\d$|$)/;
const PART_WITH_DOTS = /^\.?(?:\d\d\.){0,2}(?:\d\d|\d{4})?$/;

/**
 * A search for a part of a date as its file had it, in a column that was read into ISO. With dots,
 * as in `.01.2026`, the day is known to come first. Any other such search can only be pointed out.
 */
export class DateSearch {
  private example: string | undefined;
  private isSound: boolean;
  private readonly hasDots: boolean;

  constructor(
    private readonly field: string,
    private readonly operator: 'contains' | 'matches',
    private readonly sought: string,
  ) {
    const isPlain = operator === 'contains';
    this.hasDots = isPlain ? /\d\.|\.\d/.test(sought) : sought.includes('\\.');
    this.isSound =
      YEAR_FIRST.test(sought) ||
      (isPlain && meaningsOf(sought).length === 1) ||
      (isPlain && this.hasDots && PART_WITH_DOTS.test(sought));
  }

  /** The cell's other spelling, if the search is meant for that. */
  respelt(cell: Json): string | undefined {
    const isDate = this.hasDots && typeof cell === 'string' && READ_DATE.test(cell);
    return isDate ? cell.replace(READ_DATE, '$3.$2.$1') : undefined;
  }

  saw(cell: Json, isFound: boolean): void {
    if (this.isSound || isEmpty(cell)) return;
    if (!isFound && typeof cell === 'string' && isIsoDate(cell)) this.example ??= cell;
    // Stand-ins such as "n/a" say nothing of the column.
    else this.isSound = isFound || typeof cell !== 'string' || /\d/.test(cell);
  }

  /** Throws if the search could not have found any date, and warns if it only found none. */
  conclude(log: (line: string) => void): void {
    const { field, operator, sought, example } = this;
    if (this.isSound || example === undefined) return;
    const text = `Column "${field}" holds dates written year first, such as ${example}, and ${quoted(sought)} is found in none. Search for them in that spelling, or keep the file's by listing the column in "textColumns" of the step that reads it.`;
    if (sought.includes('/') || (operator === 'contains' && this.hasDots)) throw new Error(text);
    log(WARNING + text);
  }
}
