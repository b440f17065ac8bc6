import type { Json } from '../../flow/json.ts';
import { quoted } from '../../tables/wording.ts';
import type { Conversion } from './inputs.ts';
import { changed, type Moment } from './moment.ts';
import { offsetText, patternWriter } from './pattern.ts';
import { DateFault, dateReader, withinYears, type DateContext } from './reading.ts';

export { between } from './moment.ts';
export { dateReader };

function isoText(moment: Moment): string {
  const wall = new Date(moment.clock.wallAt(moment.time)).toISOString().slice(0, -1);
  if (moment.isDay) return wall.slice(0, 10);
  const offset = moment.clock.timeZone === 'UTC' ? 'Z' : offsetText(moment);
  return `${wall}${moment.finer}`.replace(/\.000$/, '') + offset;
}

function dateWriter({ format = 'iso', locale = 'en' }: Conversion): (moment: Moment) => Json {
  if (format === 'unix') return ({ time }) => Math.floor(time / 1000);
  if (format === 'unixMs') return ({ time }) => time;
  return format === 'iso' ? isoText : patternWriter(format, locale);
}

/** Reads, changes and writes a date. Steps, their previews and templates all come through here. */
export function dateConverter(conversion: Conversion, context: DateContext) {
  const read = dateReader(conversion, context);
  const write = dateWriter(conversion);
  const weekStart = conversion.weekStart === 'sunday' ? 0 : 1;
  return (value: Json): Json => {
    let moment = read(value);
    if (!moment) return null;
    for (const change of conversion.changes ?? [])
      moment = withinYears(changed(moment, change, weekStart));
    return write(moment);
  };
}

/** Gives a date's fault its subject. */
export function about<T>(value: Json, work: (value: Json) => T): T {
  try {
    return work(value);
  } catch (cause) {
    throw cause instanceof DateFault
      ? new Error(`${quoted(value)} ${cause.message}`, { cause })
      : cause;
  }
}
