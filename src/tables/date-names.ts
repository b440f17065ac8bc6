type Width = 'short' | 'long';

const known = new Map<string, ReturnType<typeof lookUp>>();

/** What a language calls the months and the days of the week. */
export function namesIn(locale: string) {
  const names = known.get(locale) ?? lookUp(locale);
  known.set(locale, names);
  return names;
}

function lookUp(locale: string) {
  function list(part: 'month' | 'weekday', width: Width, hasDay = false) {
    const options = { timeZone: 'UTC', calendar: 'gregory', [part]: width };
    const format = new Intl.DateTimeFormat(locale, {
      ...options,
      ...(hasDay && { day: 'numeric' }),
    });
    // 2024 began on a Monday.
    return Array.from({ length: part === 'month' ? 12 : 7 }, (_, at) =>
      format.formatToParts(part === 'month' ? Date.UTC(2024, at) : Date.UTC(2024, 0, at + 1)),
    ).map((parts) => parts.find(({ type }) => type === part)?.value ?? '');
  }
  const both = (part: 'month' | 'weekday', hasDay?: boolean) => ({
    short: list(part, 'short', hasDay),
    long: list(part, 'long', hasDay),
  });
  const months = both('month');
  // Many languages bend a month's name when a day stands beside it. Some give only its number there.
  const bent = both('month', true);
  const pick = (width: Width) => (/\d/.test(bent[width].join()) ? months : bent)[width];
  const monthsOfDays = { short: pick('short'), long: pick('long') };

  const key = (name: string) => name.normalize().toLowerCase().replace(/\.$/, '');
  const numbers = new Map([['sept', 9]]);
  for (const names of [...Object.values(months), ...Object.values(monthsOfDays)]) {
    for (const [at, name] of names.entries()) numbers.set(key(name), at + 1);
  }
  const monthCalled = (name: string): number | undefined =>
    numbers.get(key(name)) ?? (locale === 'en' ? undefined : namesIn('en').monthCalled(name));
  return { months, monthsOfDays, weekdays: both('weekday'), monthCalled };
}
