import type { Json } from '../flow/json.ts';
import { isEmpty } from './compare.ts';
import { isIsoDate, meaningsOf } from './date-order.ts';
import { quoted, WARNING } from './wording.ts';

const YEAR_FIRST = /^\^?\d{4}(?:-|$)/;
/** Marks that no ISO date has between its figures, as plain text and as a pattern writes them. */
const OTHER_MARKS = { contains: /\d[./]|[./]\d/, matches: /\\\.|\// };

/** Notices a search for a part of a date, such as `.01.2026`, in a column that was read into ISO. */
export class DateSearch {
  private example: string | undefined;
  private isSound: boolean;

  constructor(
    private readonly field: string,
    private readonly operator: 'contains' | 'matches',
    private readonly sought: string,
  ) {
    const isWholeDate = operator === 'contains' && meaningsOf(sought).length === 1;
    this.isSound = isWholeDate || YEAR_FIRST.test(sought);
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
    const text = `Column "${field}" holds dates written year first, such as ${example}, so ${quoted(sought)} is found in none. Search for them in that spelling, or keep the file's by listing the column in "textColumns" of the step that reads it.`;
    if (OTHER_MARKS[operator].test(sought)) throw new Error(text);
    log(WARNING + text);
  }
}
