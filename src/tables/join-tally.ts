import type { Row } from './batches.ts';
import type { JoinKind } from './choices.ts';
import { LIMITS } from './limits.ts';
import { counted, quoted, WARNING } from './wording.ts';

const spelled = (key: Row) => key.map(quoted).join(', ');

/** Counts what a join's author should hear of: rows without a partner, and rows that multiply. */
export class JoinTally {
  private misses = 0;
  private firstMiss = { number: Infinity, key: [] as Row };
  private firstOffer = { number: Infinity, key: [] as Row };
  private rows = 0;
  private characters = 0;
  private busiest = { partners: 0, key: [] as Row };

  missed(number: number, key: Row): void {
    this.misses++;
    if (number < this.firstMiss.number) this.firstMiss = { number, key };
  }

  /** A right row that could be a partner. */
  offered(number: number, key: Row): void {
    if (number < this.firstOffer.number) this.firstOffer = { number, key };
  }

  /** A further left row meets right rows that an earlier one has met. */
  multiplied(right: { key: Row; rows: unknown[]; characters: number }, leftWeight: number): void {
    const { key, rows, characters } = right;
    if (rows.length > this.busiest.partners) this.busiest = { partners: rows.length, key };
    this.rows += rows.length - 1;
    this.characters += (rows.length - 1) * (leftWeight + characters / rows.length);
    if (this.rows <= LIMITS.multipliedRows && this.characters <= LIMITS.multipliedCharacters)
      return;
    throw new Error(
      `${this.repeats()} Pairing them all would add more than ${counted(LIMITS.multipliedRows, 'row')} or ${counted(LIMITS.multipliedCharacters, 'character')}, which is the limit. Match on more columns, or remove duplicates from one table first.`,
    );
  }

  report(leftRows: number, how: JoinKind): string[] {
    const { number, key } = this.firstMiss;
    const { firstOffer } = this;
    // To find no partner is what an anti join often hopes for.
    if (how !== 'anti' && leftRows > 0 && this.misses === leftRows && firstOffer.key.length > 0) {
      return [
        `${WARNING}No left row found a match. The first key is ${spelled(key)} on the left, and ${spelled(firstOffer.key)} on the right. Check that both are written the same way.`,
      ];
    }
    const matched = `${(leftRows - this.misses).toLocaleString('en-US')} of ${counted(leftRows, 'left row')} found a match.`;
    return [
      this.misses > 0
        ? `${matched} The first without one is row ${number}, with the key ${spelled(key)}.`
        : matched,
      ...(this.rows > 0 ? [`${WARNING}${this.repeats()} Each pair of such rows makes a row.`] : []),
    ];
  }

  private repeats(): string {
    const { key, partners } = this.busiest;
    return `Keys repeat in both tables, such as ${spelled(key)} with ${counted(partners, 'right row')}.`;
  }
}
