import { distance } from 'fastest-levenshtein';

/** ` Did you mean "approve"?` when one of the candidates is close to the word, otherwise nothing. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  let best: string | undefined;
  let least = Math.max(2, Math.floor(word.length / 3)) + 1;
  for (const candidate of candidates) {
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    if (edits < least && edits < Math.max(word.length, candidate.length)) {
      best = candidate;
      least = edits;
    }
  }
  return best === undefined ? '' : ` Did you mean "${best}"?`;
}
