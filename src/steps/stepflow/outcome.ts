import type { Outcome } from '../../engine/outcomes.ts';
import type { Json } from '../../flow/json.ts';

/** How Stepflow writes the end of a flow. */
export type StepflowOutcome =
  | { outcome: 'success'; result: Json }
  | { outcome: 'failed'; error: { code: string; message: string } };

export function stepflowOutcome(end: Exclude<Outcome, { status: 'cancelled' }>): StepflowOutcome {
  if (end.status === 'succeeded') return { outcome: 'success', result: end.output };
  return { outcome: 'failed', error: { code: end.error.code, message: end.error.message } };
}
