import type { DateFormat } from './serial.ts';

/** What a cell's format means for its value. Most, such as currencies, only dress a number up. */
export interface CellFormat {
  date?: DateFormat;
  /** A code such as `000-0000`, in which each 0 stands for a digit. */
  digits?: string;
  /** It was typed with an apostrophe, which says that it is text whatever it looks like. */
  isQuoted?: boolean;
}

const range = (from: number, to: number) =>
  Array.from({ length: to - from + 1 }, (_, at) => from + at);

/** Formats that a workbook names by number alone. Those from 27 on are East Asian and Thai. */
const BUILT_IN = new Map(
  Object.entries({
    'y-m-d': [
      ...range(14, 17),
      ...range(27, 31),
      36,
      ...range(50, 54),
      57,
      58,
      ...range(71, 74),
      81,
    ],
    'h:mm': [...range(18, 21), ...range(32, 35), 45, 55, 56, 75, 76, 78],
    'y-m-d h:mm': [22, 77],
    '[h]:mm': [46, 79],
    'mm:ss.0': [47, 80],
  }).flatMap(([code, ids]) => ids.map((id) => [id, code] as const)),
);

const LITERALS = /"[^"]*"|\\.|[_*].|\[(?![hms]+\])[^\]]*\]/gi;

function dateFormat(code: string): DateFormat | undefined {
  const bare = code.replace(LITERALS, '').replace(/general|e[-+]|am\/pm|a\/p/gi, '');
  const [section = ''] = bare.toLowerCase().split(';');
  const hasFraction = /s\]?[.,]0/.test(section);
  if (/\[[hms]+\]/.test(section)) return { shows: 'duration', hasFraction };
  // Letters that are no part of a date are a unit, as in 0.0 km, that was left without quotes.
  if (/[0#?]/.test(section.replace(/s[.,]0+/, 's'))) return undefined;
  const hasTime = /[hs]/.test(section);
  const hasDate = /[dy]|mmm/.test(section) || (!hasTime && section.includes('m'));
  if (!hasDate) return hasTime ? { shows: 'time', hasFraction } : undefined;
  return { shows: hasTime ? 'datetime' : 'date', hasFraction, hasT: /d(?:"T"|\\?T)h/i.test(code) };
}

/** `code` is the workbook's own for this id, if it has one. */
export function readFormat(id: number, code = BUILT_IN.get(id) ?? ''): CellFormat {
  const date = dateFormat(code);
  if (date) return { date };
  const plain = code.replace(/;@$/, '').replace(/["\\]|\[\$-[^\]]*\]/g, '');
  return /^0[0 /-]*0$/.test(plain) ? { digits: plain } : {};
}

/** 501 in `00000` is `00501`. Digits that the code has no room for go in front. */
export function padDigits(whole: string, code: string): string {
  const room = code.replace(/[^0]/g, '').length;
  const digits = whole.padStart(room, '0');
  let next = digits.length - room;
  return digits.slice(0, next) + code.replace(/0/g, () => digits.charAt(next++));
}
