import { counted } from '../wording.ts';

const REJECTS_LOGGED = 10;

/** Stops at the first bad row, or if the user chose so, keeps count of them. */
export class BadRows {
  private count = 0;
  private readonly examples: string[] = [];

  constructor(
    private readonly fileName: string,
    private readonly skip = false,
  ) {}

  add(line: number, problem: string, advice = 'Correct it'): void {
    if (!this.skip) {
      throw new Error(
        `Line ${line} of "${this.fileName}" ${problem}. ${advice}, or turn on "skipBadRows" to leave such rows out.`,
      );
    }
    if (this.count++ < REJECTS_LOGGED) this.examples.push(`Line ${line} ${problem}.`);
  }

  /** Logs what was left out, and returns what the table's handle says about it. */
  report(log: (line: string) => void): { rejected?: number } {
    if (this.count > 0) log(`Rejected ${counted(this.count, 'bad row')}.`);
    for (const example of this.examples) log(example);
    return this.skip ? { rejected: this.count } : {};
  }
}
