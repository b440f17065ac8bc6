import type { DecimalMark } from '../choices.ts';
import { parseNumber, spellsNumber } from '../numbers.ts';
import { isMissing } from './amounts.ts';
import { isBlank, type Place } from './source.ts';

/** `whole` numbers read the same with either decimal mark. `unsure` ones, like 1.234, do not. */
export type ColumnKind = 'empty' | 'boolean' | 'whole' | DecimalMark | 'unsure' | 'text';

export interface Example {
  place: Place;
  cell: string;
}

const SHORT_WHOLE = /^-?[1-9]\d{0,14}$/;
const BOOLEAN = /^\s*(?:true|false)\s*$/i;

/** Narrows down, cell by cell, the ways in which every cell of a column can be read. */
export class ColumnSurvey {
  kind: ColumnKind = 'empty';
  /** The cell that gave the column its present kind. */
  cause: Example = { place: { line: 0 }, cell: '' };
  /** Whether it is text although it seemed to hold numbers. */
  hadNumbers = false;
  private isLookingOn = false;

  constructor(private readonly chosenMark: DecimalMark | undefined) {}

  add(cell: string, place: Place): void {
    const before = this.kind;
    if (before === 'text') {
      if (this.isLookingOn) this.lookOn(cell);
      return;
    }
    if (isBlank(cell)) return;
    this.kind = this.narrowed(cell);
    if (this.kind === before) return;
    this.cause = { place, cell };
    this.hadNumbers = before !== 'empty' && before !== 'boolean';
    this.isLookingOn = before === 'empty';
  }

  /** A first cell such as "n/a" may be the odd one, which the next shows. */
  private lookOn(cell: string): void {
    if (isBlank(cell) || isMissing(cell)) return;
    this.hadNumbers = spellsNumber(cell, 'point') || spellsNumber(cell, 'comma');
    this.isLookingOn = false;
  }

  private narrowed(cell: string): ColumnKind {
    const { kind, chosenMark } = this;
    if (kind === 'point' || kind === 'comma') {
      return spellsNumber(cell, kind) ? kind : 'text';
    }
    if (kind === 'boolean') return BOOLEAN.test(cell) ? kind : 'text';
    if (kind === 'empty' && BOOLEAN.test(cell)) return 'boolean';
    const unchanged = kind === 'empty' ? 'whole' : kind;
    if (SHORT_WHOLE.test(cell)) return unchanged;

    const point = chosenMark === 'comma' ? undefined : parseNumber(cell, 'point');
    const comma = chosenMark === 'point' ? undefined : parseNumber(cell, 'comma');
    if (point === undefined) return comma === undefined ? 'text' : 'comma';
    if (comma === undefined) return 'point';
    return point === comma ? unchanged : 'unsure';
  }
}
