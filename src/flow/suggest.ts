import { distance } from 'fastest-levenshtein';

/** ` Did you mean "approve"?` when one of the candidates is close to the word, otherwise nothing. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  let best: string | undefined;
  let least = Infinity;
  for (const candidate of candidates) {
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    const length = Math.max(word.length, candidate.length);
    if (edits < least && edits < length && edits <= Math.max(2, length / 3)) {
      best = candidate;
      least = edits;
    }
  }
  return best === undefined ? '' : ` Did you mean "${best}"?`;
}
