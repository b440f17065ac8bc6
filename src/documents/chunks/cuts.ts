import { countUpTo } from '../pages.ts';
import type { Span } from './scan.ts';

/** How good a place is for the end of a chunk. */
const RANK = { none: 0, afterHeading: 1, ideograph: 2, word: 3, sentence: 4, line: 5, block: 6 };

const SPACE = /\s/;
/** Chinese and Japanese have no spaces, and a line may end between any two of these. */
const UNSPACED = /[\u3041-\u3096\u30a1-\u30fa\u3400-\u9fff]/;
const JOINS_PREVIOUS = /^[\p{M}\p{Emoji_Modifier}\u200d]/u;
const STARTS_ITEM = /^(?:[-+*] |\d+[.)] )/;

/** The places where a text may be cut. */
export class Cuts {
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly headingEnds = new Set<number>();
  private readonly lineEnds = new Set<number>();

  constructor(private readonly text: string) {}

  /** Spans come in the order of the text. One inside an earlier one adds nothing. */
  keepWhole({ start, end }: Span): void {
    if (start < (this.ends.at(-1) ?? 0)) return;
    this.starts.push(start);
    this.ends.push(end);
    this.lineEnds.add(end);
  }

  keepWithNext({ end }: Span): void {
    this.headingEnds.add(end);
  }

  /** The first place from `at` that is not white space. */
  skipSpace(at: number): number {
    while (SPACE.test(this.text.charAt(at))) at++;
    return at;
  }

  /** The best end after `after` and up to `limit`. One before `wanted` is a last resort. */
  bestEnd(after: number, wanted: number, limit: number): number | undefined {
    let best: number | undefined;
    let bestRank = RANK.none;
    for (let at = limit; at > after && bestRank < RANK.block; at--) {
      if (at < wanted && bestRank > RANK.afterHeading) break;
      const rank = this.rankOf(at);
      if (rank > bestRank) [best, bestRank] = [at, rank];
    }
    return best;
  }

  /** The first start from `from` and before `end`: that of a sentence, if there is one. */
  firstStart(from: number, end: number): number | undefined {
    let word: number | undefined;
    for (let at = from; at < end; at++) {
      const rank = this.rankOf(at);
      if (rank >= RANK.sentence) return this.skipSpace(at);
      if (rank > RANK.none) word ??= this.skipSpace(at);
    }
    return word;
  }

  /** For a word that is longer than a chunk: between two characters as a reader sees them. */
  forcedEnd(start: number, limit: number): number {
    const { text } = this;
    const splitsPair = (at: number) => (text.codePointAt(at - 1) ?? 0) > 0xffff;
    for (let at = limit; at > start; at--) {
      const isJoined = JOINS_PREVIOUS.test(text.slice(at, at + 2)) || text[at - 1] === '\u200d';
      if (!splitsPair(at) && !isJoined) return at;
    }
    return splitsPair(limit) ? limit - 1 : limit;
  }

  private rankOf(at: number): number {
    const { text } = this;
    const [last, next] = [text.charAt(at - 1), text.charAt(at)];
    if (SPACE.test(last) || at < (this.ends[countUpTo(this.starts, at - 1) - 1] ?? 0)) {
      return RANK.none;
    }
    if (!SPACE.test(next)) {
      if (!UNSPACED.test(next)) return RANK.none;
      if ('。！？'.includes(last)) return RANK.sentence;
      if ('、，；'.includes(last)) return RANK.word;
      return UNSPACED.test(last) ? RANK.ideograph : RANK.none;
    }
    if (this.headingEnds.has(at)) return RANK.afterHeading;
    const resumes = this.skipSpace(at);
    const newLines = text.slice(at, resumes).split('\n').length - 1;
    if (newLines > 1) return RANK.block;
    if (
      newLines > 0 &&
      (this.lineEnds.has(at) || STARTS_ITEM.test(text.slice(resumes, resumes + 12)))
    ) {
      return RANK.line;
    }
    return /[^\d][.!?…。！？]["”’)]?$/.test(text.slice(Math.max(0, at - 3), at))
      ? RANK.sentence
      : RANK.word;
  }
}
