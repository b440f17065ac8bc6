import { z } from 'zod';
import { defineStep, type StepContext } from '../../engine/step-type.ts';
import { messageOf } from '../../flow/errors.ts';
import { isObject, type Json } from '../../flow/json.ts';
import { OPERATORS, type Operator } from '../../tables/choices.ts';
import type { MatchPattern } from '../../tables/filter.ts';
import { listOf, textOf, wordFor } from './card-text.ts';
import { columnInput, tableInput, tableOutput } from './inputs.ts';

const LABELS: Record<Operator, string> = {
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
const SIGNS = { ...LABELS, eq: '=', neq: '≠', gt: '>', gte: '≥', lt: '<', lte: '≤' };
const WITHOUT_VALUE = ['exists', 'notExists'];

const condition = z
  .strictObject({
    field: columnInput,
    operator: z.enum(OPERATORS).meta({ title: 'Operator', labels: LABELS }),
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
  })
  .refine(
    ({ operator, value }) =>
      WITHOUT_VALUE.includes(operator) ||
      (operator === 'eq' || operator === 'neq' ? value !== undefined : (value ?? '') !== ''),
    { path: ['value'], error: 'is not filled in' },
  );

function describeCondition(row: Json): string {
  if (!isObject(row) || !textOf(row.field)) return '';
  const value = WITHOUT_VALUE.includes(textOf(row.operator)) ? '' : textOf(row.value);
  return [textOf(row.field), wordFor(SIGNS, row.operator), value].filter(Boolean).join(' ');
}

const MATCH = '((regex) => texts.map((text) => regex.test(text)))(new RegExp(pattern))';

/** A pattern can take for ever on a short text, and only the sandbox can be interrupted. */
function sandboxedMatcher({ sandbox, runId, signal }: StepContext): MatchPattern {
  return async (pattern, texts) => {
    try {
      const data = { pattern, texts };
      const call = { runId, signal };
      return (await sandbox.run({ kind: 'expression', source: MATCH, data }, call)) as boolean[];
    } catch (cause) {
      signal.throwIfAborted();
      throw new Error(
        `The pattern /${pattern}/ could not be matched (${messageOf(cause)}). Correct or simplify it, or use "contains" for plain text.`,
        { cause },
      );
    }
  };
}

export const filterStep = defineStep({
  name: '/table/filter',
  title: 'Filter rows',
  description: 'Keeps the rows that meet every condition.',
  family: 'Tables',
  input: z.strictObject({
    table: tableInput,
    where: z.array(condition).meta({ title: 'Conditions', description: 'All of them must hold.' }),
  }),
  output: tableOutput('The rows that were kept, in their order.'),
  initial: { where: [{ field: '', operator: 'eq', value: '' }] },
  wire: 'table',
  keepsColumns: true,
  describe: ({ where }) => listOf(where, describeCondition, ' and '),
  async run({ table, where }, context) {
    const { filterTable } = await import('../../tables/filter.ts');
    return filterTable(table, where, sandboxedMatcher(context), context);
  },
});
