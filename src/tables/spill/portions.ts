import { weigh } from '../table-writer.ts';
import type { Numbered } from './by-key.ts';

const PORTION_CHARACTERS = 256 * 1024;

/** Cuts results that are made on demand into batches, so that few exist at once. */
export function* inPortions(results: Iterable<Numbered>): Generator<Numbered[]> {
  let portion: Numbered[] = [];
  let characters = 0;
  for (const result of results) {
    portion.push(result);
    characters += weigh(result.row);
    if (characters < PORTION_CHARACTERS) continue;
    yield portion;
    portion = [];
    characters = 0;
  }
  yield portion;
}
