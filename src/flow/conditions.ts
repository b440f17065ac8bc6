import { z } from 'zod';

export const OPERATORS = [
  'eq',
  'neq',
  'gt',
  'gte',
  'lt',
  'lte',
  'contains',
  'matches',
  'exists',
  'notExists',
] as const;
export type Operator = (typeof OPERATORS)[number];

export const OPERATOR_LABELS: Record<Operator, string> = {
  eq: 'is',
  neq: 'is not',
  gt: 'is greater than',
  gte: 'is at least',
  lt: 'is less than',
  lte: 'is at most',
  contains: 'contains',
  matches: 'matches pattern',
  exists: 'is not empty',
  notExists: 'is empty',
};
export const WITHOUT_VALUE = ['exists', 'notExists'];

const comparison = z.strictObject({
  operator: z.enum(OPERATORS).meta({ title: 'Operator', labels: OPERATOR_LABELS }),
  value: z
    .union([z.string(), z.number(), z.boolean(), z.null()], {
      error: 'must be text, a number, true, false or null',
    })
    .optional()
    .meta({
      title: 'Value',
      description: 'For `matches`, a JavaScript regular expression without the slashes.',
      editor: 'scalar',
      hiddenWhen: { field: 'operator', values: WITHOUT_VALUE },
    }),
});

function isFilledIn(row: unknown): boolean {
  const { operator, value } = row as z.output<typeof comparison>;
  if (WITHOUT_VALUE.includes(operator)) return true;
  return operator === 'eq' || operator === 'neq' ? value !== undefined : (value ?? '') !== '';
}

/** A row that ends in an operator and a value. `subject` has the fields that come before. */
export function conditionOn<Shape extends z.ZodRawShape>(subject: Shape) {
  return z
    .strictObject({ ...subject, ...comparison.shape })
    .refine(isFilledIn, { path: ['value'], error: 'is not filled in' });
}

export const conditionSchema = conditionOn({
  field: z.string().optional().meta({
    title: 'Field',
    description: 'A key, or a path such as `order.total`. Left out, the whole value.',
  }),
});

export type Condition = z.output<typeof conditionSchema>;

/** `size is greater than 1000` */
export function conditionText({ field, operator, value = null }: Condition): string {
  const words = `${field === undefined || field === '' ? 'the value' : field} ${OPERATOR_LABELS[operator]}`;
  return WITHOUT_VALUE.includes(operator) ? words : `${words} ${JSON.stringify(value)}`;
}
