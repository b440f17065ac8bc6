import { z } from 'zod';
import type { FieldHints } from '../../engine/step-type.ts';
import { OPERATOR_LABELS, OPERATORS, WITHOUT_VALUE } from '../../flow/conditions.ts';
import { COMPUTE_OPS, DECIMAL_MARKS, type ComputeOp } from '../../tables/choices.ts';

export const FORMULA_LABELS: Record<ComputeOp, string> = {
  add: 'Add',
  subtract: 'Subtract',
  multiply: 'Multiply',
  divide: 'Divide',
  round: 'Round',
  abs: 'Absolute value',
  number: 'To number',
  concat: 'Join text',
  trim: 'Trim spaces',
  upper: 'Upper case',
  lower: 'Lower case',
  capitalize: 'Capitalise words',
  replace: 'Replace text',
  split: 'Split text',
  pad: 'Pad with zeros',
  text: 'To text',
  default: 'Fill empty cells',
  if: 'If, then',
  value: 'Value or copy',
  daysBetween: 'Days from, to',
  addDays: 'Add days',
  date: 'Date without time',
  month: 'Month of date',
  year: 'Year of date',
  rowNumber: 'Row number',
  expression: 'JavaScript',
};

const OPS = Object.keys(COMPUTE_OPS) as ComputeOp[];

/** Whether an operation takes a field. */
export const takes = (op: string, name: string) =>
  Object.hasOwn(COMPUTE_OPS, op) &&
  COMPUTE_OPS[op as ComputeOp].join(' ').split(' ').includes(name);

const operand = z
  .union([z.string(), z.number(), z.boolean(), z.null(), z.strictObject({ field: z.string() })], {
    error: 'must be text, a number, true, false or a column such as { field: price }',
  })
  .meta({ title: 'Value or column', editor: 'operand', columnOf: 'result' });

/** A field that shows only with the operations that take it. */
const part = <Type extends z.ZodType>(
  name: string,
  type: Type,
  title: string,
  hints: FieldHints & { description?: string } = {},
) =>
  type.optional().meta({
    title,
    hiddenWhen: { field: 'op', values: OPS.filter((op) => !takes(op, name)) },
    ...hints,
  });

export const formulaInput = z
  .strictObject({
    op: z.enum(OPS).meta({ title: 'Operation', labels: FORMULA_LABELS }),
    as: z.string().optional().meta({
      title: 'New column',
      placeholder: 'Its name',
      description: 'Its name. Left out, the result replaces the column `field`.',
    }),
    field: part('field', z.string(), 'Column', { editor: 'column', columnOf: 'result' }),
    operator: part('operator', z.enum(OPERATORS).default('eq'), 'Operator', {
      labels: OPERATOR_LABELS,
    }),
    value: part('value', operand, 'Value'),
    then: part('then', operand, 'Then'),
    else: part('else', operand, 'Otherwise'),
    parts: part('parts', z.array(operand), 'Parts', { ordered: true }),
    separator: part('separator', z.string(), 'Separator'),
    part: part('part', z.int().refine(Boolean, 'counts from 1, or from -1 at the end'), 'Part', {
      placeholder: '1',
    }),
    find: part('find', z.string(), 'Find'),
    replacement: part('replacement', z.string(), 'Replace with'),
    length: part('length', z.int().min(1).max(100), 'Length'),
    decimals: part('decimals', z.int().min(-15).max(15), 'Round to decimals'),
    decimalMark: part('decimalMark', z.enum(DECIMAL_MARKS), 'Decimal mark', {
      labels: { point: 'Point (1,234.5)', comma: 'Comma (1.234,5)' },
      placeholder: 'Detect the mark',
    }),
    expression: part('expression', z.string(), 'Expression', {
      description: 'JavaScript over `row` and `rowNumber`.',
      placeholder: 'row.price * 2',
      editor: 'code',
      wide: true,
    }),
  })
  .superRefine((formula, check) => {
    const { op, operator = 'eq' } = formula;
    const needed = [
      ...COMPUTE_OPS[op][0].split(' '),
      takes(op, 'field') ? '' : 'as',
      op === 'if' && !WITHOUT_VALUE.includes(operator) ? 'value' : '',
    ];
    for (const name of needed.filter(Boolean)) {
      const value = formula[name as keyof typeof formula];
      if (value !== undefined && (value !== '' || name === 'value')) continue;
      check.addIssue({ code: 'custom', path: [name], message: 'is not filled in' });
    }
  })
  .meta({ captioned: true });
