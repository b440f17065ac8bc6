import type { Encoding } from '../choices.ts';
import { WELL_CASED, westernScore } from './western.ts';

/*
 * Words come here undecoded, with one character for each byte. Each code page gets the share of
 * them that would be well-formed words in one of its languages.
 */

/** As a stream, since Node 20 otherwise takes Windows-1252 for Latin-1, and loses the € sign. */
export function decodeWord(raw: string, encoding: Encoding): string {
  const bytes = Uint8Array.from(raw, (character) => character.charCodeAt(0));
  const decoder = new TextDecoder(encoding);
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

type Score = (words: string[], raw: string[]) => number;

const share = (words: string[], fits: (word: string) => boolean) =>
  words.filter(fits).length / Math.max(1, words.length);

/** Punctuation is much the same in every page, and so says nothing. */
const lettersOf = (words: string[]) =>
  words.flatMap((word) => word.split(/[€№°«»“”„‘’–—…\u00a0]/)).filter((w) => /[^ -~]/.test(w));

const script =
  (word: RegExp, never = /$^/): Score =>
  (words) =>
    share(lettersOf(words), (each) => {
      const isCased = WELL_CASED.test(each) || each.toLowerCase() === each.toUpperCase();
      return isCased && word.test(each) && !never.test(each);
    });

const latin =
  (...alphabets: string[]): Score =>
  (words, raw) =>
    Math.max(
      ...alphabets.map((more) =>
        script(new RegExp(`^(?=.*[a-z])[a-z${more}]+$`, 'iu'), /[^ -~]{4}/)(words, raw),
      ),
    );

/** `common` matches the bytes of the few thousand characters that everyday text is made of. */
const doubleByte = (common: string): Score => {
  const word = new RegExp(`^(?:[@-~]|${common})+$`);
  return (_, raw) => share(raw, (each) => word.test(each));
};

const central = latin('ąćęłńóśźż', 'áčďéěíňóřšťúůýžäľô', 'áéíóöőúüű', 'čćđšž', 'ăâîşţ');
const cyrillic = script(
  /^[а-яёіїєґўјљњћђџ]+$/i,
  /^[ьыъй].|[б-джзк-нп-тф-щ][й]|[б-джзк-нп-тф-щ]{5}/i,
);
const korean = doubleByte('[\\xb0-\\xc8][\\xa1-\\xfe]');
const chinese = doubleByte('[\\xa1-\\xa3\\xb0-\\xd7][\\xa1-\\xfe]');

/** Of two that read a file alike, the earlier is named. */
const PAGES: [Encoding, Score][] = [
  ['windows-1252', westernScore],
  ['windows-1250', central],
  ['iso-8859-2', central],
  ['windows-1254', latin('çğıöşüİâ')],
  ['windows-1257', latin('ąčęėįšųūž', 'āčēģīķļņšūž', 'äöõüšž')],
  ['macintosh', latin('áàâãäåæçéèêëíìîïñóòôõöøœúùûüß')],
  ['windows-1251', cyrillic],
  ['windows-1253', script(/^\p{sc=Greek}+$/u, /ς.|σ$|[άέήίόύώ].*[άέήίόύώ]|^.?[α-ω]{5,}$/)],
  ['windows-1255', script(/^[א-ת]+$/, /[ךםןףץ].|.[כמנצ]$/)],
  ['windows-1256', script(/^[\u0621-\u0652پچژگک]+$/, /[ةى]./)],
  ['shift_jis', doubleByte('[\\x81-\\x83\\x88-\\x9f][@-~\\x80-\\xfc]')],
  ['euc-kr', korean],
  // Hangul takes up half of the bytes of Chinese, and Chinese text never keeps to that half.
  ['gb18030', (words, raw) => chinese(words, raw) * (korean(words, raw) === 1 ? 0.7 : 1)],
  ['big5', doubleByte('[\\xa1\\xa4-\\xc6][@-~\\xa1-\\xfe]')],
];

export const WORDS_NEEDED = 8;
const SURE = 0.95;
const LEAD = 0.2;

/** The likely code pages, best first. `isSure` if the first may be taken without asking. */
export function rankCodePages(raw: string[]): { likely: Encoding[]; isSure: boolean } {
  const readings = new Map<string, { encoding: Encoding; score: number }>();
  for (const [encoding, scoreOf] of PAGES) {
    const text = decodeWord(raw.join(' '), encoding);
    // No text has control characters in its words.
    if (encoding !== 'windows-1252' && /\p{Cc}/u.test(text)) continue;
    const score = scoreOf(
      text.split(/[ @[-`{-~]/).filter((word) => /[^ -~]/.test(word)),
      raw,
    );
    if (score > (readings.get(text)?.score ?? -1)) readings.set(text, { encoding, score });
  }
  const ranked = [...readings.values()].sort((a, b) => b.score - a.score);
  const [best, second] = ranked;
  if (!best) return { likely: [], isSure: false };

  const likely = ranked.filter(({ score }) => score >= best.score / 2);
  const isSure =
    best.encoding === 'windows-1252'
      ? best.score === 1
      : raw.length >= WORDS_NEEDED &&
        best.score >= SURE &&
        best.score - (second?.score ?? 0) >= LEAD;
  return { likely: likely.map(({ encoding }) => encoding), isSure };
}
