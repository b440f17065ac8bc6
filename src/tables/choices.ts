// The names that flow files use. Kept apart from the code behind them, which loads on first use.

export const FORMATS = ['csv', 'xlsx', 'json', 'jsonl'] as const;
export type Format = (typeof FORMATS)[number];

export const ENCODINGS = [
  'utf-8',
  'utf-16le',
  'utf-16be',
  'windows-1250',
  'windows-1251',
  'windows-1252',
  'windows-1253',
  'windows-1254',
  'windows-1255',
  'windows-1256',
  'windows-1257',
  'iso-8859-2',
  'iso-8859-15',
  'macintosh',
  'shift_jis',
  'gb18030',
  'big5',
  'euc-kr',
] as const;
export type Encoding = (typeof ENCODINGS)[number];

export const DECIMAL_MARKS = ['point', 'comma'] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export const COLUMN_TYPES = ['text', 'number', 'date', 'boolean'] as const;
export type ColumnType = (typeof COLUMN_TYPES)[number];

export const AGGREGATE_OPS = [
  'count',
  'sum',
  'avg',
  'min',
  'max',
  'countDistinct',
  'first',
  'last',
] as const;
export type AggregateOp = (typeof AGGREGATE_OPS)[number];

export const JOIN_KINDS = ['inner', 'left', 'full', 'anti'] as const;
export type JoinKind = (typeof JOIN_KINDS)[number];

export const DEDUPE_KEEPS = ['first', 'last', 'unique', 'repeated'] as const;
export type DedupeKeep = (typeof DEDUPE_KEEPS)[number];

/** What a computed column can be, with the fields that each needs and then those that it may have. */
export const COMPUTE_OPS = {
  add: ['field value', 'decimals'],
  subtract: ['field value', 'decimals'],
  multiply: ['field value', 'decimals'],
  divide: ['field value', 'decimals'],
  round: ['field', 'decimals'],
  abs: ['field'],
  number: ['field', 'decimalMark'],
  concat: ['parts', 'separator'],
  trim: ['field'],
  upper: ['field'],
  lower: ['field'],
  capitalize: ['field'],
  replace: ['field find', 'replacement'],
  split: ['field', 'separator part'],
  pad: ['field length'],
  text: ['field'],
  default: ['field value'],
  if: ['field', 'operator value then else'],
  value: ['value'],
  daysBetween: ['field value'],
  addDays: ['field value'],
  date: ['field'],
  month: ['field'],
  year: ['field'],
  rowNumber: [''],
  expression: ['expression'],
} as const;
export type ComputeOp = keyof typeof COMPUTE_OPS;

export const CHART_TYPES = ['bar', 'line', 'pie', 'scatter'] as const;
export type ChartType = (typeof CHART_TYPES)[number];
