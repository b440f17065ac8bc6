import type { Operator } from '../../flow/conditions.ts';
import type { Json } from '../../flow/json.ts';
import type { ComputeOp, DecimalMark } from '../choices.ts';

/** A fixed value, or the row's cell in a column. */
export type Operand = string | number | boolean | null | { field: string };

/** One computed column. `COMPUTE_OPS` says which fields each operation uses. */
export interface Formula {
  op: ComputeOp;
  /** Left out, the result replaces the column `field`. */
  as?: string;
  field?: string;
  value?: Operand;
  decimals?: number;
  decimalMark?: DecimalMark;
  parts?: Operand[];
  separator?: string;
  find?: string;
  replacement?: string;
  part?: number;
  length?: number;
  operator?: Operator;
  then?: Operand;
  else?: Operand;
  expression?: string;
}

/** A cell that an operation cannot take. The message is worded to follow "which". */
export class Unfit extends Error {
  constructor(
    problem: string,
    /** Whether it is the formula's `value`, and not its `field`. */
    readonly isValue = false,
  ) {
    super(problem);
  }
}

/** Works on the cell of `field` and on `value`, neither of which is empty. */
export type Calculation = (cell: Json, value: Json) => Json;
