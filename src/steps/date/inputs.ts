import { z } from 'zod';
import { isObject, type JsonObject } from '../../flow/json.ts';
import { timeZoneSchema } from '../../flow/time-zone.ts';
import { listOf, textOf, wordFor } from '../card-text.ts';

const UNITS = ['day', 'week', 'month', 'quarter', 'year', 'hour', 'minute', 'second'] as const;
export type Unit = (typeof UNITS)[number];

export const unitInput = z.enum(UNITS).meta({
  title: 'Unit',
  labels: Object.fromEntries(
    UNITS.map((unit) => [unit, unit.replace(/./, (first) => first.toUpperCase())]),
  ),
});

export const dateInput = (title: string) =>
  z.union([z.string(), z.number(), z.null()]).meta({
    title,
    description: 'A date in any common spelling, a Unix time, `now` or `today`.',
    editor: 'scalar',
  });

const change = z
  .strictObject({
    op: z.enum(['add', 'subtract', 'startOf', 'endOf']).meta({
      title: 'Change',
      labels: { add: 'Add', subtract: 'Subtract', startOf: 'Start of', endOf: 'End of' },
    }),
    unit: unitInput,
    amount: z
      .number()
      .optional()
      .meta({
        title: 'Amount',
        placeholder: '1',
        computed: true,
        hiddenWhen: { field: 'op', values: ['startOf', 'endOf'] },
      }),
  })
  .refine(({ amount = 1, unit }) => Number.isInteger(amount) || UNITS.indexOf(unit) > 4, {
    path: ['amount'],
    error: 'must be a whole number, since days and months differ in length',
  });
export type Change = z.infer<typeof change>;

const zone = (title: string, description: string, advanced = false) =>
  timeZoneSchema
    .optional()
    .meta({ title, description, editor: 'timezone', placeholder: "The flow's", advanced });

function isLocale(tag: string): boolean {
  try {
    return Intl.DateTimeFormat.supportedLocalesOf(tag).length > 0;
  } catch {
    return false;
  }
}

const UNIX = { unix: 'Unix seconds', unixMs: 'Unix milliseconds' };

export const settings = {
  timezone: zone('Time zone', 'The zone whose calendar counts.', true),
  inputFormat: z
    .string()
    .optional()
    .meta({
      title: 'Read as',
      description: '`dmy`, `mdy`, `unix`, `unixMs`, `serial`, or a pattern such as `dd.MM.yy`.',
      placeholder: 'Detect',
      suggestions: { dmy: 'Day first', mdy: 'Month first', ...UNIX, serial: 'Spreadsheet number' },
      advanced: true,
    }),
  inputTimezone: zone('Read in time zone', 'The zone of a time that names none.', true),
  clockChange: z
    .enum(['earlier', 'later'])
    .optional()
    .meta({
      title: 'At a clock change',
      description: 'How to read a time that is skipped or happens twice.',
      labels: { earlier: 'Take the earlier time', later: 'Take the later time' },
      placeholder: 'Refuse it',
      advanced: true,
    }),
  locale: z.string().refine(isLocale, 'must be a language code, such as en or de').optional().meta({
    title: 'Language',
    description: 'Of the names of months and days, as a code such as `de`.',
    placeholder: 'en',
    advanced: true,
  }),
};
export type Settings = z.infer<z.ZodObject<typeof settings>>;

export const conversion = {
  changes: z.array(change).optional().meta({ title: 'Changes', ordered: true }),
  format: z
    .string()
    .optional()
    .meta({
      title: 'Write as',
      description: '`iso`, `unix`, `unixMs`, or a pattern such as `d MMM yyyy HH:mm`.',
      placeholder: 'iso',
      suggestions: {
        iso: '2026-10-31T14:30:00+01:00',
        'yyyy-MM-dd': '2026-10-31',
        'yyyy-MM-dd HH:mm': '2026-10-31 14:30',
        'dd.MM.yyyy': '31.10.2026',
        'MM/dd/yyyy h:mm a': '10/31/2026 2:30 PM',
        'EEEE, d MMMM yyyy': 'Saturday, 31 October 2026',
        'HH:mm': '14:30',
        'yyyy-MM': '2026-10',
        "RRRR-'W'ww": '2026-W44',
        ...UNIX,
      },
    }),
  ...settings,
  timezone: zone('Time zone', 'The zone to calculate and write in.'),
  weekStart: z
    .enum(['monday', 'sunday'])
    .optional()
    .meta({
      title: 'Weeks start on',
      description: 'Monday if left out.',
      labels: { monday: 'Monday', sunday: 'Sunday' },
      advanced: true,
    }),
};
export type Conversion = z.infer<z.ZodObject<typeof conversion>>;

/** `due + 30 days, end of month as yyyy-MM` */
export function describeConversion(subject: string, { changes, format, timezone }: JsonObject) {
  const steps = listOf(changes, (row) => {
    if (!isObject(row)) return '';
    const words = { add: '+', subtract: '−', startOf: 'start of', endOf: 'end of' };
    const amount = textOf(row.op).endsWith('Of') ? '' : textOf(row.amount ?? 1);
    const unit = textOf(row.unit) + (amount === '' || amount === '1' ? '' : 's');
    return [wordFor(words, row.op), amount, unit].filter(Boolean).join(' ');
  });
  const ends = [timezone && `in ${textOf(timezone)}`, format && `as ${textOf(format)}`];
  return [subject, steps, ...ends].filter(Boolean).map(textOf).join(' ');
}
