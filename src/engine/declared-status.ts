import { conditionText, type Condition } from '../flow/conditions.ts';
import type { Step } from '../flow/definition.ts';
import { toJson, type Json } from '../flow/json.ts';
import { firstUnmet, sandboxedMatcher } from './conditions.ts';
import { StepFailure } from './outcomes.ts';
import { resolveInput } from './secrets/input.ts';
import type { StepContext } from './step-context.ts';
import type { Status } from './step-type.ts';
import { failureFrom, parseInput, typeOf, type Task } from './task.ts';

type Declared = NonNullable<Step['status']>;

/** Runs a step's `status` operation, and reads its result by the conditions that stand with it. */
export async function askDeclared(
  task: Task,
  declared: Declared,
  ticket: Json,
  context: StepContext,
): Promise<Status> {
  const type = typeOf(task.run, declared);
  const settled = task.frame.settledScope;
  const step = (id: string) => (id === task.id.step ? Promise.resolve(ticket) : settled.step(id));
  const parsed = parseInput(type, await resolveInput(declared, type.secrets, { ...settled, step }));
  if (parsed instanceof StepFailure) throw parsed;

  const matcher = sandboxedMatcher(context);
  const meets = async (subject: Json, conditions: Condition[] = []) =>
    conditions.length > 0 && !(await firstUnmet(conditions, subject, matcher));
  async function verdictOn(
    subject: Json,
    { failed, absent }: Pick<Declared, 'failed' | 'absent'>,
  ): Promise<Status | undefined> {
    if (await meets(subject, absent)) return { state: 'absent' };
    if (!(await meets(subject, failed))) return undefined;
    return {
      state: 'failed',
      message: `Its status check says that it failed: ${(failed ?? []).map(conditionText).join(' and ')}.`,
    };
  }

  let result: Json;
  try {
    result = toJson(await type.run(parsed.value, { ...context, idempotencyKey: undefined }));
  } catch (error) {
    // Only conditions that speak of the error can tell anything from a check that failed.
    const onError = (conditions?: Condition[]) =>
      conditions?.some(({ field }) => /^error\b/.test(field ?? '')) ? conditions : undefined;
    const about = { failed: onError(declared.failed), absent: onError(declared.absent) };
    const verdict = await verdictOn(toJson({ error: failureFrom(error) }), about);
    if (verdict) return verdict;
    throw error;
  }
  if (await meets(result, declared.done)) return { state: 'done', result };
  return (await verdictOn(result, declared)) ?? { state: 'pending' };
}
