import { Tally } from './page.ts';

const WORD = /\p{L}+(?:-\p{L}+)*/gu;
const MOST_WORDS = 300_000;
const UNSPACED = /[\u3000-\u30ff\u3400-\u9fff\uff00-\uffef]/;
const ALWAYS_HYPHENATED = /^(?:self|well|third|half|cross)$/;

/** The document's own spelling, which tells `exam-ple` from `long-term` at the end of a line. */
export class Words {
  private readonly seen = new Tally<string>();

  private lines = 0;
  private brokenLines = 0;

  learn(line: string): void {
    if (line.length > 30) this.lines++;
    if (/\p{L}[-‐]$/u.test(line.slice(-3))) this.brokenLines++;
    if (this.seen.size > MOST_WORDS) return;
    // The first and last word of a line may be halves.
    for (const word of line.toLowerCase().match(WORD)?.slice(1, -1) ?? []) this.seen.add(word);
  }

  /** Joins two lines of a paragraph. `between` goes where the second begins. */
  join(before: string, after: string, between = ''): string {
    const end = before.slice(-60);
    if (end.endsWith('\u00ad')) return before.slice(0, -1) + between + after;
    const head = /(\p{L}+)[-‐]$/u.exec(end)?.[1];
    const tail = /^\p{L}+/u.exec(after)?.[0];
    if (head && tail && this.isOneWord(head, tail)) return before.slice(0, -1) + between + after;
    const isOpen = /^(?:and|or|und|oder) /.test(after) && head;
    const touches =
      (/\S[-‐–—]$/.test(end) && !isOpen) ||
      (/(?:https?:|:\/\/\S*[/_=]|:\/\/www\.)$/.test(end) && /^[a-z\d/]\S*[./]/.test(after)) ||
      (UNSPACED.test(end.slice(-1)) && UNSPACED.test(after.charAt(0)));
    return before + (touches ? '' : ' ') + between + after;
  }

  private isOneWord(head: string, tail: string): boolean {
    const [first, second] = [head.toLowerCase(), tail.toLowerCase()];
    const [whole, hyphenated] = [this.seen.of(first + second), this.seen.of(`${first}-${second}`)];
    if (whole > 0 || hyphenated > 0) return whole >= hyphenated;
    if (tail !== second || ALWAYS_HYPHENATED.test(first) || /^(?:and|or|und|oder)$/.test(tail))
      return false;
    // Word and browsers seldom break words, so the few hyphens that end their lines are the author's.
    if (this.lines > 100 && this.brokenLines < this.lines / 50) return !this.seen.has(first);
    return ![first, second].every((half) => half.length > 3 && this.seen.has(half));
  }
}
