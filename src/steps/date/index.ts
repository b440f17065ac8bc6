import { z } from 'zod';
import { defineStep, type StepType } from '../../engine/step-type.ts';
import type { JsonObject } from '../../flow/json.ts';
import { textOf } from '../card-text.ts';
import { columnInput, tableInput, tableOutput } from '../table/inputs.ts';
import { conversion, dateInput, describeConversion, settings, unitInput } from './inputs.ts';

const shared = { family: 'Dates', previewed: true };

const counting = {
  unit: unitInput.default('day'),
  exact: z.boolean().optional().meta({
    title: 'With fractions',
    description: 'Gives 1.5 for an hour and a half. Otherwise only whole units count.',
    placeholder: 'No',
    advanced: true,
  }),
};

const newColumn = (placeholder: string, description: string) =>
  z.string().optional().meta({
    title: 'Result column',
    description,
    placeholder,
  });

const skipBadDates = z.boolean().optional().meta({
  title: 'Skip bad dates',
  description: 'Leaves the result empty where a cell holds no date, and logs the row.',
  advanced: true,
});

const withColumn = (columns: string[], name: string) =>
  name === '' || columns.includes(name) ? columns : [...columns, name];

const describeSpan = ({ from, to, unit = 'day' }: JsonObject) =>
  from && to ? `${textOf(unit)}s from ${textOf(from)} to ${textOf(to)}` : '';

const value = defineStep({
  name: '/date/convert',
  title: 'Date and time',
  description: 'Gets the time now or reads a date, moves it, and writes it in any format and zone.',
  ...shared,
  input: z.strictObject({ date: dateInput('Date'), ...conversion }),
  output: z.unknown().meta({ description: 'Text, a Unix time, or null for an empty date.' }),
  initial: { date: 'now' },
  wire: 'date',
  describe: (input) => describeConversion(textOf(input.date), input),
  async run(input, context) {
    const { about, dateConverter } = await import('./calculate.ts');
    return about(input.date, dateConverter(input, context));
  },
});

const difference = defineStep({
  name: '/date/difference',
  title: 'Time between',
  description: 'Counts the days, hours or other units from one date to another.',
  ...shared,
  input: z.strictObject({ from: dateInput('From'), to: dateInput('To'), ...counting, ...settings }),
  output: z.unknown().meta({ description: 'A number, negative if `to` is earlier, or null.' }),
  initial: { to: 'now', unit: 'day' },
  wire: 'from',
  describe: describeSpan,
  async run(input, context) {
    const { about, between, dateReader } = await import('./calculate.ts');
    const read = dateReader(input, context);
    const [from, to] = [about(input.from, read), about(input.to, read)];
    return from && to && between(from, to, input.unit, input.exact);
  },
});

const column = defineStep({
  name: '/date/convert-column',
  title: 'Dates in a column',
  description: 'Reads, moves and rewrites every date in a column of a table.',
  ...shared,
  input: z.strictObject({
    table: tableInput,
    field: columnInput,
    as: newColumn('The same column', 'With a new name, the old column stays.'),
    ...conversion,
    skipBadDates,
  }),
  output: tableOutput('The table, with that column replaced or added.'),
  wire: 'table',
  columns: ({ as }, { of }) => withColumn(of('table'), textOf(as)),
  describe: (input) => describeConversion(textOf(input.field), input),
  run: async (input, context) => (await import('./columns.ts')).convertColumn(input, context),
});

const side = (title: string) =>
  columnInput.meta({
    title,
    description: 'A column, or one date for all rows, such as `today`.',
    editor: 'column',
  });

const columnSpan = defineStep({
  name: '/date/difference-column',
  title: 'Time between columns',
  description: 'Adds a column with the time between two dates of each row, or until today.',
  ...shared,
  input: z.strictObject({
    table: tableInput,
    from: side('From'),
    to: side('To'),
    ...counting,
    as: newColumn('days', 'Named after the unit if left out.'),
    ...settings,
    skipBadDates,
  }),
  output: tableOutput('The table, with that column added.'),
  initial: { to: 'today', unit: 'day' },
  wire: 'table',
  columns: ({ as, unit = 'day' }, { of }) =>
    withColumn(of('table'), textOf(as) || `${textOf(unit)}s`),
  describe: describeSpan,
  run: async (input, context) => (await import('./columns.ts')).columnDifference(input, context),
});

export const dateSteps: StepType[] = [value, difference, column, columnSpan];
