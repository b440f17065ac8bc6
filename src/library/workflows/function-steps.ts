import { z } from 'zod';
import { StepFailure } from '../../engine/outcomes.ts';
import type { StepContext } from '../../engine/step-context.ts';
import { defineStep, type StepType } from '../../engine/step-type.ts';
import { messageOf } from '../../flow/errors.ts';
import type { LiveRun } from '../live-run.ts';
import { CHECKED_FUNCTION, FUNCTION, type FunctionCall } from './format.ts';
import { findStep } from './handlers.ts';
import { Invocation } from './invocation.ts';

const input = z.strictObject({
  workflow: z.string(),
  step: z.string(),
  call: z.enum(['fallback', 'compensate']).optional(),
  result: z.unknown().optional(),
  every: z.number().optional(),
}) satisfies z.ZodType<FunctionCall>;

/** The step types by which a flow calls the program's functions. */
export function functionSteps(liveRun: (runId: string) => LiveRun): StepType[] {
  const invoke = async (call: FunctionCall, context: StepContext, part: Invocation['part']) => {
    const invocation = new Invocation(liveRun(context.runId), call, context, part);
    return { invocation, ctx: await invocation.begin(), ...invocation.found };
  };

  const plain = defineStep({
    name: FUNCTION,
    title: 'Function',
    description: 'Calls a function of the program that registered the workflow.',
    family: 'Your own',
    input,
    output: z.unknown(),
    effects: () => 'idempotent',
    describe: () => '',

    async skipIf(call, context) {
      if (!findStep(liveRun(context.runId).snapshot, call, 'handler').step.skipIf) return undefined;
      const { invocation, ctx, step } = await invoke(call, context, 'skipIf');
      const skips = await invocation.guard(() => step.skipIf?.(ctx), { retry: false });
      return skips ? 'Its skipIf was true.' : undefined;
    },

    async run(call, context) {
      const { invocation, ctx, step, hooks } = await invoke(call, context, call.call ?? 'handler');
      if (call.call === 'fallback') return invocation.guard(() => step.fallback?.(ctx));
      if (call.call === 'compensate') {
        return invocation.guard(() => step.compensate?.(ctx, structuredClone(call.result)));
      }
      await invocation.guard(() => hooks?.beforeStep?.(ctx, step), { retry: false });
      const result = await invocation.guard(() => step.handler(ctx));
      checkStorable(result);
      if (!step.status) await invocation.afterStep(ctx, result);
      return result;
    },
  });

  const checked = defineStep({
    ...(plain as StepType<typeof input>),
    name: CHECKED_FUNCTION,
    status: {
      every: ({ every }) => every,
      async check(call, context, ticket) {
        const { invocation, ctx, step } = await invoke(call, context, 'status');
        const status = await step.status?.(ctx, structuredClone(ticket));
        if (status?.state !== 'done') return status as NonNullable<typeof status>;
        return invocation.afterStep(ctx, status.result ?? ticket).then(
          () => status,
          (error: unknown) => ({ state: 'failed', message: messageOf(error) }),
        );
      },
    },
  });

  return [plain, checked];
}

/** The work is done by now, so another attempt would only repeat it and fail in the same way. */
function checkStorable(result: unknown): void {
  try {
    if (typeof result === 'function' || typeof result === 'symbol') {
      throw new Error(`it is a ${typeof result}`);
    }
    JSON.stringify(result);
  } catch (error) {
    const [reason] = messageOf(error).split('\n');
    const message = `Its result cannot be stored as JSON (${reason ?? ''}). Return plain data.`;
    throw new StepFailure(message, { retry: false });
  }
}
