/*
 * Windows-1252 shares its bytes with the code pages of Central Europe, the Baltic and Turkey: its
 * è is their č, and its ñ their ń. Where such a letter stands in its word tells them apart.
 */

const VOWEL = '[aeiouyáéíóúäöüâîô]';
const CONSONANT = '[b-df-hj-np-tv-zç]';

/** Each contested letter, in the places where a Western language puts it. */
const IN_PLACE = new RegExp(
  [
    `(?<=^|${CONSONANT}|[iu])è(?=$|[b-df-hl-np-tvxz](?:[hlnru]?(?:e|es|ent|ement)(?:$|[a-z])|$))`,
    `(?<=^|${CONSONANT}|i)à$`,
    `(?<=${VOWEL})ñ(?=${VOWEL})`,
    `(?<=^|${CONSONANT})[øæ](?=${CONSONANT})`,
    '(?<=s|b|m)ø$',
    'å',
    '[ãõ](?=[eo]s?$)',
    'ê(?=t|n[ce]|me|ve|ch|s$|l|q)',
    '(?<=[ln])ò$|(?<=[lds])ì$|(?<=[oi])ù$',
    '(?<=[ao])ï',
    '(?<=[os]|br|fl)û',
    'œ(?=u|il)',
  ].join('|'),
  'g',
);

/** The Central European and Turkish pages have these at the same bytes. */
const UNCONTESTED = /^[a-záéíóúäöüßçëâîô]+$/;

/** Signs in places where no other page could have a letter. */
const SIGNS =
  /[€§°«»“”„‘’´–—…•·\u00a0\u00ad×®±]|™$|(?<!\p{L})[£¥¢©½¼¾](?!\p{L})|(?<=^|m)[²³]$|^[¿¡](?=\p{Lu}\p{Ll})|(?<=^[nN]?)[ºª]$|^µ(?=[a-zA-Z]?$)/gu;

export const WELL_CASED = /^(?:\p{Lu}*\p{Ll}+(?:[A-Z]\p{Ll}*)*|[\p{Lu}ß]+)$/u;

/** `telling` words would be nonsense in a rival page, and `plain` ones read the same there. */
type Verdict = 'plain' | 'telling' | 'doubtful' | 'malformed';

function judge(word: string): Verdict {
  const parts = word.split(SIGNS).filter((part) => /[^A-Za-z]/.test(part));
  const isShaped = (part: string) =>
    WELL_CASED.test(part) &&
    !/[^A-Za-z]{3}|[µƒ]/.test(part) &&
    (/[A-Za-z]/.test(part) || /^[àéèåóô]$/i.test(part));
  if (!parts.every(isShaped)) return 'malformed';
  const lower = parts.map((part) => part.toLowerCase());
  if (lower.every((part) => UNCONTESTED.test(part))) return 'plain';
  return lower.every((part) => UNCONTESTED.test(part.replace(IN_PLACE, 'e')))
    ? 'telling'
    : 'doubtful';
}

/** From 0 to 1, and 1 only if the words leave no real doubt that they are Western. */
export function westernScore(words: string[]): number {
  const count = { plain: 0, telling: 0, doubtful: 0, malformed: 0 };
  for (const word of words) count[judge(word)]++;
  // A long list of customers has the odd name from Iceland.
  const isOutweighed = count.doubtful * 4 <= count.telling;
  if (count.malformed === 0 && isOutweighed) return 1;
  return (count.plain + count.telling + count.doubtful / 2) / words.length;
}
