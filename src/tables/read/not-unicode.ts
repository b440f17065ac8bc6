import type { Encoding } from '../choices.ts';
import { quoted } from '../wording.ts';
import { decodeWord, rankCodePages, WORDS_NEEDED } from './code-pages.ts';
import { ReadProblem, warning, type Note } from './findings.ts';

const WORDS_SAMPLED = 2000;
/** How far the search for words goes on after the first. */
const BYTES_SAMPLED = 4_000_000;
const CANDIDATES_NAMED = 4;
const LONGEST_WORD = 200;

const UTF8 =
  /^(?:[@-~]|[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})+$/;

/** Words with a byte beyond ASCII, a character for each byte, and the line that each is first on. */
async function foreignWords(source: AsyncIterable<Uint8Array>) {
  const words = new Map<string, number>();
  let word: number[] = [];
  let isForeign = false;
  let [line, offset, start] = [1, 0, Infinity];
  const endWord = () => {
    const raw = isForeign ? String.fromCharCode(...word) : undefined;
    if (raw !== undefined && !words.has(raw)) words.set(raw, line);
    [word, isForeign] = [[], false];
  };
  for await (const bytes of source) {
    for (const byte of bytes) {
      // The second byte of an East Asian character may be any from "@" on.
      if (byte >= 0x40 && word.length < LONGEST_WORD) word.push(byte);
      if (byte >= 0x80) [isForeign, start] = [true, Math.min(start, offset)];
      if (byte < 0x40 && word.length > 0) endWord();
      if (byte === 0x0a) line++;
      offset++;
    }
    if (words.size >= WORDS_SAMPLED || offset > start + BYTES_SAMPLED) return { words, start };
  }
  endWord();
  return { words, start };
}

export interface Guess {
  encoding: Encoding;
  note: Note;
}

const readingIn = (word: string) => (encoding: Encoding) => ({
  label: `Use ${encoding}`,
  subject: decodeWord(word, encoding),
  input: { encoding },
});

/** A few words are thin evidence, if another likely page reads one of them otherwise. */
function guessFrom(raw: string[], encoding: Encoding, rivals: Encoding[]): Guess {
  const text = `The file is not UTF-8, and its words fit ${encoding}`;
  const rivalsOn = (word: string) =>
    rivals.filter((rival) => decodeWord(word, rival) !== decodeWord(word, encoding));
  const word = raw.length < WORDS_NEEDED && raw.find((each) => rivalsOn(each).length > 0);
  if (!word) return { encoding, note: { text: `${text}. If they look wrong, set "encoding".` } };
  const fixes = [encoding, ...rivalsOn(word)].slice(0, CANDIDATES_NAMED).map(readingIn(word));
  const doubt = `${text}, but there are few to go by. One reads ${readingsOf(fixes)}. Set "encoding" to the right one.`;
  return { encoding, note: warning(doubt, ...fixes) };
}

const readingsOf = (fixes: { subject: string; input: { encoding: Encoding } }[]) =>
  fixes.map(({ subject, input }) => `${quoted(subject)} in ${input.encoding}`).join(', ');

/**
 * The code page of a file that is not UTF-8, if its words point to one. Undefined if a part of it
 * is UTF-8, as are the first `decoded` characters. Otherwise it asks.
 */
export async function findCodePage(
  name: string,
  source: AsyncIterable<Uint8Array>,
  decoded: number,
): Promise<Guess | undefined> {
  const { words, start } = await foreignWords(source);
  const raw = [...words.keys()];
  const invalid = raw.filter((word) => !UTF8.test(word));
  if (start < decoded || invalid.length < raw.length * 0.7) return undefined;
  const { likely, isSure } = rankCodePages(raw);
  const [best, ...rivals] = likely;
  if (best && isSure) return guessFrom(raw, best, rivals);

  const candidates = likely.slice(0, CANDIDATES_NAMED);
  const variety = (word: string) => new Set(candidates.map((page) => decodeWord(word, page))).size;
  const [word = ''] = invalid.slice(0, 50).sort((a, b) => variety(b) - variety(a));
  const fixes = candidates.map(readingIn(word));
  throw new ReadProblem(
    `Line ${words.get(word) ?? 1} of "${name}" is not valid utf-8, and the file does not show which encoding it has. A word there reads ${readingsOf(fixes)}. Set "encoding" to the right one, or save the file as UTF-8.`,
    fixes,
  );
}

/** A strict decoder does not say where it failed, so a lenient one goes over the text again. */
export async function encodingError(
  name: string,
  encoding: Encoding,
  lenient: AsyncIterable<string | undefined>,
  isMixed: boolean,
): Promise<Error> {
  let line = 1;
  let excerpt = '';
  for await (const piece of lenient) {
    const lines = (piece ?? '').split('\n');
    const bad = lines.find((text) => text.includes('\ufffd'));
    line += bad === undefined ? lines.length - 1 : lines.indexOf(bad);
    if (bad === undefined) continue;
    excerpt = bad.slice(Math.max(0, bad.indexOf('\ufffd') - 25)).trim();
    break;
  }
  const advice = isMixed
    ? 'Other words in the file are, so it mixes encodings. Correct that line, and save the file as UTF-8.'
    : 'Set "encoding" to the one it was saved in (windows-1252 for Excel in Western Europe and the Americas), or save it as UTF-8.';
  return new Error(
    `Line ${line} of "${name}" is not valid ${encoding}: ${quoted(excerpt)}. ${advice}`,
  );
}
