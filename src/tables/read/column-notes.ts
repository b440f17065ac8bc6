import type { ColumnType, DateOrder } from '../choices.ts';
import { parseNumber } from '../numbers.ts';
import { quoted } from '../wording.ts';
import { isDressedNumber, isMissing } from './amounts.ts';
import type { Rule } from './cell-values.ts';
import type { Example } from './column-survey.ts';
import type { Column } from './column.ts';
import type { DateExample } from './date-survey.ts';
import { ReadProblem, warning, type Fix, type FoundColumn, type Note } from './findings.ts';
import { placeOf, subjectAt, type Source } from './source.ts';

const ORDERS: Record<DateOrder, string> = {
  dmy: 'Day first',
  mdy: 'Month first',
  ymd: 'Year first',
};
const MARKS: Fix[] = [
  { label: 'Decimal point', input: { decimalMark: 'point' } },
  { label: 'Decimal comma', input: { decimalMark: 'comma' } },
];

const shown = ({ cell, place }: Example) => `${quoted(cell)} on ${placeOf(place)}`;

const readAs = ({ name, aliases }: Column, type: ColumnType): Fix => ({
  label: type === 'text' ? 'Keep as written' : `Read as ${type}s`,
  input: { types: [{ field: aliases.at(-1) ?? name, type }] },
});

function waysOf({ dates }: Column, { readings }: DateExample) {
  const orders = dates.orders.filter((order) => order !== 'ymd' || readings.isDashed);
  const distinct = new Set(orders.map((order) => readings[order]));
  return {
    text: [...distinct].join(' or '),
    advice: `Set "dateOrder" to ${orders.filter((order) => order !== 'ymd' || readings.hasShortYear).join(' or ')}`,
    fixes: orders
      .filter((order) => order !== 'ymd' || readings.hasShortYear)
      .map((dateOrder) => ({ label: ORDERS[dateOrder], input: { dateOrder } })),
  };
}

/** Why the column cannot be read as it is, if it cannot. */
export function problemOf(column: Column, rule: Rule, fileName: string): ReadProblem | undefined {
  const { numbers, dates, heading } = column;
  const has = ({ cell, place }: Example) =>
    `${subjectAt(place, fileName)} has ${quoted(cell)} in column "${heading.name}"`;
  if (rule.forced === 'date') {
    if (dates.spoiler) {
      const message = `${has(dates.spoiler)}, where earlier dates have the day and the month the other way round. Correct it, or set "dateOrder".`;
      return new ReadProblem(message, [readAs(column, 'text')]);
    }
    if (rule.kind !== 'unsure' || !dates.ambiguous) return undefined;
    const { text, advice, fixes } = waysOf(column, dates.ambiguous);
    return new ReadProblem(`${has(dates.ambiguous)}, which could be ${text}. ${advice}.`, fixes);
  }
  if (rule.forced === 'number' && rule.kind === 'text') {
    const message = `${has(numbers.cause)}, where earlier numbers have the other decimal mark. Correct it, or set "decimalMark".`;
    return new ReadProblem(message, MARKS);
  }
  if (rule.kind !== 'unsure') return undefined;
  const { cell } = numbers.cause;
  const readings = [parseNumber(cell, 'point'), parseNumber(cell, 'comma')].join(' or ');
  return new ReadProblem(
    `${has(numbers.cause)}, which could be ${readings}. Set "decimalMark" to point or comma, or add the column to "textColumns".`,
    [...MARKS, readAs(column, 'text')],
  );
}

/** A date that lost its format is a number from 1968 to 2091. */
function serialNotes(column: Column, subject: string): Note[] {
  const { named, first } = column;
  const count = Number(first?.cell.replace(',', '.'));
  if (!first || named !== 'date' || !(count > 25_000 && count < 70_000)) return [];
  const text = `${subject} has numbers that may be a spreadsheet's dates, such as ${shown(first)}. If they are, list the column as date in "types".`;
  return [warning(text, readAs(column, 'date'))];
}

function dateNotes(column: Column, { kind, forced }: Rule, subject: string): Note[] {
  const { local, ambiguous, shortYear, spoiler, proven } = column.dates;
  if (!local) return forced ? [] : serialNotes(column, subject);
  if (kind === 'dmy' || kind === 'mdy' || kind === 'ymd') {
    const { cell, readings } = (proven ? undefined : ambiguous) ?? shortYear ?? local;
    const text = `${subject} has dates, such as ${quoted(cell)}, which is read as ${readings[kind] ?? ''}.`;
    const keep = readAs(column, 'text');
    const others = ambiguous && !proven ? waysOf(column, ambiguous).fixes : [];
    const fixes = [...others.filter(({ input }) => input.dateOrder !== kind), keep];
    const isOpen = others.length > 0 || (shortYear && readings.ymd !== readings[kind]);
    const doubt = isOpen ? ' If that is wrong, set "dateOrder".' : '';
    const century = shortYear ? ' Years of two digits are taken to be from 1950 to 2049.' : '';
    return [{ text: text + doubt + century, fixes, ...(shortYear && { isWarning: true }) }];
  }
  if (forced) return [];
  if (spoiler) {
    const text = `${subject} stays text, since ${shown(spoiler)} is no date like ${quoted(local.cell)}. Correct it, check "dateOrder", or list the column as date in "types".`;
    return column.dates.isPlain ? [warning(text, readAs(column, 'date'))] : [];
  }
  if (!column.looksLikeDates) return [];
  if (!column.takesDates || !ambiguous) {
    const text = `${subject} stays text, though ${shown(local)} may be a date. If it is, list the column as date in "types", or set "dateOrder".`;
    return [warning(text, readAs(column, 'date'))];
  }
  const { text, advice, fixes } = waysOf(column, ambiguous);
  return [
    warning(
      `${subject} stays text, since ${shown(ambiguous)} could be ${text}. ${advice}.`,
      ...fixes,
    ),
  ];
}

function numberNotes(
  column: Column,
  { kind, forced }: Rule,
  source: Source,
  subject: string,
): Note[] {
  const { numbers, ownTypes } = column;
  const { cause } = numbers;
  const notes: Note[] = [];
  if (kind === 'comma') notes.push({ text: `${subject} has decimal commas.` });
  if (kind === 'point' && numbers.kind === 'unsure') {
    const text = `${subject} is read with a decimal point. If that is wrong, set "decimalMark".`;
    notes.push({ text, fixes: MARKS.slice(1) });
  }
  if (forced ?? (source.kind === 'json' || numbers.kind === 'empty')) return notes;

  const advice = 'To read it as numbers, list it as number in "types".';
  const fix = readAs(column, 'number');
  if (numbers.kind === 'text') {
    const isAmount = isDressedNumber(cause.cell);
    const because = `${subject} ${ownTypes.has('number') ? 'has text beside its numbers, such as' : 'is text because of'} ${shown(cause)}.`;
    const hadNumbers = numbers.hadNumbers || ownTypes.has('number');
    if (isAmount || (hadNumbers && isMissing(cause.cell))) {
      notes.push(warning(`${because} ${advice}`, fix));
    } else if (hadNumbers) notes.push({ text: because });
  } else if (source.kind === 'sheet' && numbers.kind !== 'boolean') {
    const text = `${subject} has numbers stored as text, such as ${shown(cause)}.`;
    notes.push(
      kind === 'verbatim'
        ? { text: `${text} They stay text. ${advice}`, fixes: [fix] }
        : { text: `${text} They are read as numbers.`, fixes: [readAs(column, 'text')] },
    );
  }
  return notes;
}

/** What a person should know of how the column at this index was read. */
export function notesOn(column: Column, rule: Rule, source: Source, index: number): Note[] {
  const { name, given = name } = column.heading;
  const subject = `Column "${name}"`;
  if (rule.kind === 'dropped') {
    return [{ text: `Left out column ${index + 1}, which has no name and no values.` }];
  }
  const notes = [
    ...numberNotes(column, rule, source, subject),
    ...dateNotes(column, rule, subject),
  ];
  if (given !== name) notes.unshift({ text: `Named column ${index + 1} "${name}".` });
  if (rule.kind === 'text' && column.guarded) {
    const text = `${subject} has cells that are guarded against a spreadsheet, such as ${shown(column.guarded)}. They are read without the guard. To keep it, list the column in "textColumns".`;
    notes.push(warning(text, readAs(column, 'text')));
  }
  if (
    (rule.kind === 'text' || rule.kind === 'verbatim') &&
    column.padded &&
    source.kind !== 'json'
  ) {
    const text = `${subject} has spaces around cells such as ${shown(column.padded)}. They stay, unless "trim" is set.`;
    notes.push({ text, fixes: [{ label: 'Trim spaces', input: { trim: true } }] });
  }
  return notes;
}

export function typeOf({ dates, ownTypes }: Column, { kind, forced }: Rule): FoundColumn['type'] {
  if (forced) return forced;
  const types = new Set(ownTypes);
  if (kind === 'text' || kind === 'verbatim') {
    types.add(dates.hasDates && !dates.local && !dates.spoiler ? 'date' : 'text');
  } else if (kind === 'dmy' || kind === 'mdy' || kind === 'ymd') types.add('date');
  else if (kind !== 'empty') types.add(kind === 'boolean' ? kind : 'number');
  return types.size > 1 ? 'mixed' : ([...types][0] ?? 'empty');
}
