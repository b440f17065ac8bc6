/** What some JSON had of numbers that a double cannot hold. It is kept in the journal. */
export interface LongNumberRecord {
  /** Each is one numeral, or the first and last of many of one length. */
  spans: ([string] | [string, string])[];
  /** The keys under which they stood as numbers, and those under which such digits were text. */
  numberKeys: string[];
  textKeys: string[];
}

const MOST_KEYS = 200;
const DIGITS = /\d/g;

/**
 * Millrace passes a number such as 9007199254740993 from step to step as text, which no step can
 * round. This remembers which texts were numbers, so that they are written as numbers again.
 */
export class LongNumbers {
  private readonly numerals = new Set<string>();
  /** By shape, such as `00.000`. Numerals of one shape sort as text. */
  private readonly ranges = new Map<string, [string, string]>();
  private readonly numberKeys = new Set<string>();
  private readonly textKeys = new Set<string>();

  /** Beyond `most` numerals only their ranges are kept, so that a large file leaves a small record. */
  constructor(private readonly most = 500) {}

  get isEmpty(): boolean {
    return this.numerals.size + this.ranges.size === 0;
  }

  sawNumber(numeral: string, key: string): void {
    if (this.numberKeys.size < MOST_KEYS) this.numberKeys.add(key);
    this.add(numeral);
  }

  sawText(key: string): void {
    if (this.textKeys.size < MOST_KEYS) this.textKeys.add(key);
  }

  /** The key tells apart the twins that some APIs send, such as `id` and `id_str`. */
  wasNumber(numeral: string, key: string): boolean {
    if (this.textKeys.has(key) && !this.numberKeys.has(key)) return false;
    if (this.numerals.has(numeral)) return true;
    const [first, last] = this.ranges.get(numeral.replace(DIGITS, '0')) ?? [];
    return first !== undefined && last !== undefined && first <= numeral && numeral <= last;
  }

  learn({ spans, numberKeys, textKeys }: LongNumberRecord): void {
    for (const [first, last] of spans) {
      if (last === undefined) this.add(first);
      else for (const end of [first, last]) this.widen(end);
    }
    for (const key of numberKeys) this.numberKeys.add(key);
    for (const key of textKeys) this.textKeys.add(key);
  }

  /** Undefined if there is no number to remember. */
  get record(): LongNumberRecord | undefined {
    if (this.isEmpty) return undefined;
    const singles = Array.from(this.numerals, (numeral): [string] => [numeral]);
    const ranges = Array.from(this.ranges.values(), ([first, last]): [string, string] => [
      first,
      last,
    ]);
    return {
      spans: [...singles, ...ranges],
      numberKeys: [...this.numberKeys],
      textKeys: [...this.textKeys],
    };
  }

  /** Gives the record, and starts a new one. */
  take(): LongNumberRecord | undefined {
    const { record } = this;
    this.numerals.clear();
    this.ranges.clear();
    return record;
  }

  private add(numeral: string): void {
    // A copy, since a slice would keep the whole text that it was cut from in memory.
    this.numerals.add(Array.from(numeral).join(''));
    if (this.numerals.size <= this.most) return;
    for (const each of this.numerals) this.widen(each);
    this.numerals.clear();
  }

  private widen(numeral: string): void {
    const shape = numeral.replace(DIGITS, '0');
    const [first, last] = this.ranges.get(shape) ?? [numeral, numeral];
    this.ranges.set(shape, [numeral < first ? numeral : first, numeral > last ? numeral : last]);
  }
}

/** What a step needs to read and write JSON without changing a long number. */
export interface NumberMemory {
  /** Takes note of those that the step reads. */
  seen: LongNumbers;
  /** All that the run has read. */
  known: Pick<LongNumbers, 'wasNumber'>;
}
