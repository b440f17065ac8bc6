import { z } from 'zod';
import { didYouMean } from './suggest.ts';

/** Platforms still list these cities by their old names, although they know the new ones. */
const RENAMED = [
  'Asia/Kolkata',
  'Europe/Kyiv',
  'Asia/Ho_Chi_Minh',
  'Asia/Kathmandu',
  'Asia/Yangon',
];

export const timeZoneNames = (): string[] => [
  'UTC',
  ...[...new Set([...Intl.supportedValuesOf('timeZone'), ...RENAMED])]
    .filter((name) => name !== 'UTC')
    .sort(),
];

const known = new Set(['UTC']);

/** Abbreviations are refused: platforms take `BST` for Bangladesh, and `EST` has no summer time. */
export function isTimeZone(name: string): boolean {
  if (known.has(name)) return true;
  if (!/^(?:UTC|GMT)$|^[a-z]+\//i.test(name)) return false;
  try {
    new Intl.DateTimeFormat('en', { timeZone: name });
    known.add(name);
    return true;
  } catch {
    return false;
  }
}

function suggestion(given: string): string {
  const city = (name: string) => name.replace(/.*\//, '').replaceAll(' ', '_');
  const names = timeZoneNames();
  const hint = didYouMean(city(given), given.length > 3 ? names.map(city) : []);
  return hint.replace(/(?<=").*(?=")/, (meant) => names.find((name) => city(name) === meant) ?? '');
}

export const timeZoneSchema = z.string().refine(isTimeZone, {
  error: ({ input }) =>
    `must be the name of a time zone, such as Europe/Paris or UTC.${suggestion(String(input))}`,
});
