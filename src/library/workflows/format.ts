import type { Flow, Operation } from '../../flow/definition.ts';
import { valueAt } from '../../flow/path.ts';

// Stored runs hold these names, so they can never change.
export const FUNCTION = '/function';
/** A status check belongs to a step type, so the functions that have one need their own. */
export const CHECKED_FUNCTION = '/function/checked';
const MARK = 'millrace.workflow';

/** The input of a step that calls one of the program's functions. */
export interface FunctionCall {
  workflow: string;
  step: string;
  /** The step's handler if left out. */
  call?: 'fallback' | 'compensate';
  /** What there is to compensate. */
  result?: unknown;
  /** The pause between status checks. */
  every?: number;
}

export function isFunctionStep<T extends Operation>(operation: T | undefined): operation is T {
  return operation?.component === FUNCTION || operation?.component === CHECKED_FUNCTION;
}

/** The metadata that tells a compiled workflow from a flow file. */
export const workflowMark = (kind: string) => ({ [MARK]: { version: 1, kind } });

export function workflowKindOf({ metadata }: Flow): string | undefined {
  const kind = valueAt(metadata, [MARK, 'kind']);
  return typeof kind === 'string' ? kind : undefined;
}
