import type { Json } from '../../flow/json.ts';
import type { Row } from '../batches.ts';
import { LIMITS } from '../limits.ts';
import { weigh } from '../table-writer.ts';
import { counted, quoted } from '../wording.ts';

/** What an accumulator or the like costs beside its cells, as characters. */
const OVERHEAD = 64;

/** Thrown when the rows at hand must be split into parts that are worked on one at a time. */
export class Overflow extends Error {}

/** Counts what an operator keeps in memory, and stops it before that is too much. */
export class Holding {
  private keys = 0;
  private rows = 0;
  private characters = 0;
  private key: Row = [];

  constructor(private readonly canSplit: boolean) {}

  /** A key that was not held before, with a number of accumulators. */
  addKey(key: Row, accumulators = 0): void {
    this.key = key;
    this.keys++;
    this.grow(weigh(key) + accumulators * OVERHEAD);
  }

  addRow(row: Row): void {
    this.rows++;
    this.grow(weigh(row));
  }

  addValue(value: Json): void {
    this.grow(weigh([value]) + OVERHEAD / 4);
  }

  addAccumulator(): void {
    this.grow(OVERHEAD);
  }

  replaceValue(old: Json, value: Json): void {
    this.grow(weigh([value]) - weigh([old]));
  }

  private grow(characters: number): void {
    this.characters += characters;
    const rows = Math.max(this.keys, this.rows);
    if (rows <= LIMITS.heldRows && this.characters <= LIMITS.heldCharacters) return;
    if (this.canSplit && this.keys > 1) throw new Overflow();
    if (rows <= LIMITS.keyRows && this.characters <= LIMITS.keyCharacters) return;
    const subject =
      this.key.length === 0 ? 'A total' : `The key ${this.key.map(quoted).join(', ')}`;
    throw new Error(
      `${subject} has more than can be held at once, which is ${counted(LIMITS.keyRows, 'row')} or ${counted(LIMITS.keyCharacters, 'character')}. Use columns that tell more rows apart, or filter the table first.`,
    );
  }
}
