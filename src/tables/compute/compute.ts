import { isObject, type Json } from '../../flow/json.ts';
import type { Row } from '../batches.ts';
import { COMPUTE_OPS } from '../choices.ts';
import { targetOf } from '../columns.ts';
import { asText, isEmpty, whyNoOrder } from '../compare.ts';
import { cellError, fieldReader } from '../fields.ts';
import type { TableHandle } from '../handle.ts';
import { mapBatches } from '../map-batches.ts';
import { TESTS, type MatchPattern } from '../operators.ts';
import { columnsOf, type TableContext, type TableValue } from '../table.ts';
import { counted, quoted, WARNING } from '../wording.ts';
import { ARITHMETIC } from './arithmetic.ts';
import { dateOperations } from './dates.ts';
import { evaluateRows, type Evaluate } from './expression.ts';
import { Unfit, type Formula, type Operand } from './formula.ts';
import { TEXT } from './text.ts';

interface Options {
  /** A cell that cannot be computed is left empty, and does not fail the step. */
  lenient?: boolean;
  timeZone?: string;
  evaluate: Evaluate;
  matchPattern: MatchPattern;
}

/** Gives a column's cells for a batch whose first row has that number. */
type Column = (rows: Row[], first: number) => Json[] | Promise<Json[]>;

function columnFor(
  formula: Formula,
  columns: string[],
  { lenient = false, timeZone, evaluate, matchPattern }: Options,
  fail: (error: () => Error) => null,
): Column {
  const { op, field = '', value = null, operator = 'eq' } = formula;
  const reader = (operand: Operand = null): ((row: Row) => Json) =>
    isObject(operand) ? fieldReader(columns, operand.field) : () => operand;

  /** A fixed value that does not fit is the formula's fault, and never a row's. */
  const eachRow =
    (calculate: (row: Row) => Json): Column =>
    (rows, first) =>
      rows.map((row, at) => {
        try {
          return calculate(row);
        } catch (error) {
          if (!(error instanceof Unfit)) throw error;
          const source = error.isValue ? value : { field };
          if (isObject(source)) {
            return fail(() =>
              cellError(source.field, first + at, reader(source)(row), error.message),
            );
          }
          const hint = typeof source === 'string' && columns.includes(source);
          throw new Error(
            `The value for "${targetOf(formula)}" is ${quoted(source)}, which ${hint ? 'is fixed text. To use the column of that name, pick it from the list, or write { field: NAME } in a file.' : error.message}`,
            { cause: error },
          );
        }
      });

  if (op === 'rowNumber') return (rows, first) => rows.map((_, at) => first + at);
  if (op === 'value') return eachRow(reader(value));
  if (op === 'concat') {
    const parts = (formula.parts ?? []).map((part) => reader(part));
    const cellsOf = (row: Row) => parts.map((read) => read(row)).filter((cell) => !isEmpty(cell));
    return eachRow((row) =>
      cellsOf(row)
        .map(asText)
        .join(formula.separator ?? ''),
    );
  }
  if (op === 'expression') {
    return async (rows, first) => {
      const [name, batch] = [targetOf(formula), { columns, rows, first, lenient }];
      const { values, failures } = await evaluateRows(
        formula.expression ?? '',
        name,
        batch,
        evaluate,
      );
      for (const [at, why] of failures) {
        fail(() => new Error(`The expression for "${name}" failed in row ${first + at}. ${why}`));
      }
      return values;
    };
  }

  const read = reader({ field });
  if (op === 'default') {
    const otherwise = reader(value);
    return eachRow((row) => (isEmpty(read(row)) ? otherwise(row) : read(row)));
  }
  if (op === 'if') {
    const [readValue, yes, no] = [reader(value), reader(formula.then), reader(formula.else)];
    if (operator === 'matches') {
      if (isObject(value)) throw new Error('A pattern must be fixed text, and not a column.');
      return async (rows) => {
        const found = await matchPattern(asText(value), rows.map(read).map(asText));
        return rows.map((row, at) => (read(row) !== null && found[at] ? yes : no)(row));
      };
    }
    return eachRow((row) => {
      const holds = TESTS[operator](read(row), readValue(row));
      if (holds === undefined) throw new Unfit(whyNoOrder(read(row), readValue(row)));
      return (holds ? yes : no)(row);
    });
  }

  const calculate = { ...ARITHMETIC, ...TEXT, ...dateOperations(timeZone) }[op](formula);
  const readValue = reader(COMPUTE_OPS[op][0].includes('value') ? value : true);
  return eachRow((row) => {
    const [cell, other] = [read(row), readValue(row)];
    return isEmpty(cell) || isEmpty(other) ? null : calculate(cell, other);
  });
}

/** Adds or replaces columns, one after another, so that each may use those before it. */
export async function computeColumns(
  table: TableValue,
  formulas: Formula[],
  options: Options,
  context: TableContext,
): Promise<TableHandle> {
  const columns = [...columnsOf(table)];
  // An empty list of objects has no columns to check the formulas against.
  const isUnknown = columns.length === 0;
  const plans = formulas.map((formula) => {
    const name = targetOf(formula);
    const failures = { count: 0, first: '' };
    const column = columnFor(formula, isUnknown ? [] : [...columns], options, (error) => {
      if (!options.lenient) throw error();
      if (failures.count++ === 0) failures.first = error().message;
      return null;
    });
    if (!columns.includes(name)) columns.push(name);
    return { name, place: columns.indexOf(name), column, failures };
  });

  const result = await mapBatches(table, columns, context, async (batch, first) => {
    const rows = batch.map((row) => [...row]);
    for (const { place, column } of plans) {
      const cells = await column(rows, first);
      rows.forEach((row, at) => (row[place] = cells[at] ?? null));
    }
    return rows;
  });
  for (const { name, failures } of plans.filter((plan) => plan.failures.count > 0)) {
    context.log(
      `${WARNING}Left ${counted(failures.count, 'cell')} of "${name}" empty. ${failures.first}`,
    );
  }
  return result;
}
