import { z } from 'zod';
import { defineStep } from '../../engine/step-type.ts';
import { isObject, type Json } from '../../flow/json.ts';
import { targetOf } from '../../tables/columns.ts';
import { conditionOnCard, listOf, textOf, wordFor } from '../card-text.ts';
import { rowsIn } from './drafts.ts';
import { FORMULA_LABELS, formulaInput, takes } from './formula.ts';
import { flagInput, tableInput, tableOutput } from './inputs.ts';

const SIGNS = { add: '+', subtract: '−', multiply: '×', divide: '÷', default: 'or else' };

const operandOnCard = (operand: Json | undefined) =>
  textOf(isObject(operand) ? operand.field : operand);

/** `total = price × quantity` */
function formulaOnCard(row: Json): string {
  if (!isObject(row)) return '';
  const [op, field, value] = [textOf(row.op), textOf(row.field), operandOnCard(row.value)];
  const name = textOf(row.as) || field;
  const special: Record<string, string> = {
    concat: listOf(row.parts, operandOnCard, ' & '),
    if: `${operandOnCard(row.then)} if ${conditionOnCard({ operator: 'eq', ...row, value })}`,
    value,
    daysBetween: `days from ${field} to ${value}`,
    addDays: `${field} + ${value} days`,
    expression: textOf(row.expression),
  };
  const text = Object.hasOwn(SIGNS, op)
    ? `${field} ${wordFor(SIGNS, op)} ${value}`
    : Object.hasOwn(special, op)
      ? wordFor(special, op)
      : `${wordFor(FORMULA_LABELS, op).toLowerCase()}${takes(op, 'field') ? ` (${field})` : ''}`;
  return name && `${name} = ${text}`;
}

export const computeStep = defineStep({
  name: '/table/compute',
  title: 'Compute columns',
  description: 'Adds or changes columns: arithmetic, text, dates, conditions or JavaScript.',
  family: 'Tables',
  input: z.strictObject({
    table: tableInput,
    columns: z.array(formulaInput).meta({
      title: 'Columns',
      description: 'Each may use those above it. Without a new name, it replaces its column.',
      ordered: true,
    }),
    lenient: flagInput(
      'Leave bad cells empty',
      'Otherwise a cell that cannot be computed fails the step.',
    ),
  }),
  output: tableOutput('The same rows, with new columns at the end.'),
  initial: { columns: [{ op: 'multiply' }] },
  wire: 'table',
  columns: ({ columns }, { of }) => [...of('table'), ...rowsIn(columns).map(targetOf)],
  describe: ({ columns }) => listOf(columns, formulaOnCard, '; '),
  async run({ table, columns, lenient }, context) {
    const { sandboxedMatcher } = await import('../../engine/conditions.ts');
    const { computeColumns } = await import('../../tables/compute/compute.ts');
    const { sandbox, runId, signal, log, timeZone } = context;
    const evaluate = (source: string, data: Json) =>
      sandbox.run({ kind: 'expression', source, data }, { runId, signal, log });
    const matchPattern = sandboxedMatcher(context);
    return computeColumns(table, columns, { lenient, timeZone, evaluate, matchPattern }, context);
  },
});
