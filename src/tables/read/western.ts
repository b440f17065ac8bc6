/*
 * Windows-1252 shares its bytes with the code pages of Central Europe, the Baltic and Turkey: its
 * è is their č, and its ñ their ń. Its quotes and dashes are letters in those of DOS and old Macs.
 * Where such a character stands in its word tells them apart.
 */

const VOWEL = '[aeiouyáéíóúäöüâîô]';
const CONSONANT = '[b-df-hj-np-tv-zçñ]';

/** Each contested letter, in the places where a Western language puts it. */
const IN_PLACE = new RegExp(
  [
    `(?<=^|${CONSONANT}|[iu])è(?=$|[b-df-hl-np-tvxz](?:[hlnru]?e|$))`,
    `(?<=^|${CONSONANT}|i)à(?=$|${CONSONANT})`,
    `(?<=${VOWEL})ñ(?=${VOWEL})`,
    `(?<=^|${CONSONANT})[øæ](?=${CONSONANT})`,
    '(?<=[sbmjk])ø$|(?<=^|[smnl])ø(?=e[nr])',
    'å',
    '[ãõ](?=[eo]s?$)',
    'ê(?=t|n[ce]|me|ve|ch|s$|l|q|ni)|(?<=c)ê$',
    `(?<=${CONSONANT})ò(?=$|${CONSONANT})|(?<=[lds])ì$|(?<=[oi])ù$`,
    `(?<=${VOWEL})[ïë]`,
    '(?<=[os]|br|fl)û',
    'œ(?=u|il)',
    'ç(?=[aouãõáóúû])',
    '(?<=[aô])î|(?<=^|[ogdnp])î(?=[tlnm])',
    'â(?=t[er]|ti[mn]|c[eh]|ge|n[cgdt]|mb|mara|m[ei]t|mic|bl|le|q)',
  ].join('|'),
  'g',
);

/** The Central European and Turkish pages have these at the same bytes. */
const UNCONTESTED = /^[a-záéíóúäöüßô]+$/;

/** Signs in places where no other page would have a letter. */
const SIGNS =
  /[€§°]|[™®]$|(?<!\p{L})[£¥¢©½¼¾±×•·](?!\p{L})|(?<=^|m)[²³]$|^[¿¡](?=\p{Lu}\p{Ll})|(?<=^[nN]?)[ºª]$|^µ(?=[a-zA-Z]?$)|[’´](?=(?:s|t|d|m|re|ll|ve)$|[A-Zaeiouhéèêàîô])/gu;
/** Beside a letter, these may be letters of another page. */
const PUNCTUATION = /[«»“”„‘’´–—…·\u00a0\u00ad]/;

export const WELL_CASED = /^(?:(?:\p{Lu}*\p{Ll}+)(?:[A-ZÄÖÜÉ]\p{Ll}*)*|[\p{Lu}ß]+)$/u;

/**
 * `telling` words would be nonsense in a rival page, and `plain` ones read the same there. `weak`
 * ones count only beside those, since an old Mac's "Köln" reads "Kšln", and its "ratón" "rat—n".
 */
type Verdict = 'plain' | 'telling' | 'weak' | 'doubtful' | 'malformed';

function isShaped(part: string): boolean {
  const isLatin = /[A-Za-z]/.test(part) || /^[àéèåóôäöü]$/i.test(part);
  return isLatin && WELL_CASED.test(part) && !/(?![äöüßÄÖÜ]{2})[^A-Za-z]{3}|[µƒ]/.test(part);
}

function judge(word: string): Verdict {
  const bare = word.split(SIGNS);
  const parts = bare
    .flatMap((part) => part.split(PUNCTUATION))
    .filter((part) => /[^ -~]/.test(part));
  if (!parts.every(isShaped)) return 'malformed';
  if (parts.length === 0) {
    const isTouching = bare.some((part) => PUNCTUATION.test(part) && /[A-Za-z]/.test(part));
    return isTouching ? 'weak' : 'plain';
  }
  const lower = parts.map((part) => part.toLowerCase());
  if (lower.every((part) => UNCONTESTED.test(part))) return 'plain';
  if (lower.every((part) => UNCONTESTED.test(part.replace(/[šž]/g, 's')))) return 'weak';
  const isInPlace = lower.every((part) => UNCONTESTED.test(part.replace(IN_PLACE, 'e')));
  return isInPlace ? 'telling' : 'doubtful';
}

/** From 0 to 1, and 1 only if the words leave no real doubt that they are Western. */
export function westernScore(words: string[]): number {
  const count = { plain: 0, telling: 0, weak: 0, doubtful: 0, malformed: 0 };
  for (const word of words) count[judge(word)]++;
  const { plain, telling, weak, doubtful, malformed } = count;
  const isBacked = weak <= (plain + telling) * 2 || /“.*”|„.*“|«.*»|».*«/.test(words.join());
  // A long list of customers has the odd name from Iceland.
  if (malformed === 0 && isBacked && doubtful * 4 <= telling) return 1;
  return Math.min(0.99, (plain + telling + (weak + doubtful) / 2) / words.length);
}
