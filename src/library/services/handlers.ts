import { joinContexts, withChanges, type Passed } from '../../steps/code/context.ts';
import { handlerInput } from '../../steps/code/handler.ts';
import type { StepTypeContext, StepTypeDefinition } from '../step-types.ts';
import type { WorkStatus } from '../types.ts';

type Given = ReturnType<typeof handlerInput.parse>;

/** A handler may be async or not. */
export type Eventually<T> = T | Promise<T>;

/** How the work that `execute` set going stands. */
export type HandlerStatus<TResult> =
  Exclude<WorkStatus, { state: 'done' }> | { state: 'done'; result?: TResult };

/** The fields to add or change. The others stay as they are. */
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- a handler may change nothing
export type ContextChanges<TContext> = Partial<TContext> | void;

type Settings = Pick<StepTypeDefinition, 'effects' | 'statusInterval'>;

/** Does the work of one Handler step. */
export interface StepHandler<TContext = Record<string, unknown>> extends Settings {
  execute: (context: TContext, step: StepTypeContext) => Eventually<ContextChanges<TContext>>;
  /**
   * Asked after `execute`, with that one's changes, until the work is done. If a crash cut
   * `execute` off, it is asked without them, and `absent` lets `execute` run again.
   */
  status?: (
    context: TContext,
    step: StepTypeContext,
  ) => Eventually<HandlerStatus<Partial<TContext>>>;
}

/** Does the work of a component that Millrace does not have. */
export interface ComponentHandler<TInput = unknown, TResult = unknown> extends Settings {
  execute: (input: TInput, step: StepTypeContext) => Eventually<TResult>;
  /** Asked until the work is done. `ticket` is what `execute` returned, unless a crash cut it off. */
  status?: (
    input: TInput,
    step: StepTypeContext,
    ticket: TResult | undefined,
  ) => Eventually<HandlerStatus<TResult>>;
}

export function componentType(
  name: string,
  handler: ComponentHandler,
): StepTypeDefinition<unknown> {
  const { effects, statusInterval } = handler;
  const [run, status] = [handler.execute.bind(handler), handler.status?.bind(handler)];
  return { name, effects, statusInterval, run, status };
}

/** A Handler step that calls a function where the built-in one runs its source. */
export function handlerType(name: string, handler: StepHandler): StepTypeDefinition<Given> {
  const { effects, statusInterval } = handler;
  const check = handler.status?.bind(handler);
  return {
    ...{ name, effects, statusInterval, input: handlerInput },
    async run({ contexts }, step) {
      const passed = joinContexts(contexts);
      // A copy, or a handler that changes its context and returns it would seem to change nothing.
      return withChanges(passed, await handler.execute(structuredClone(passed.context), step));
    },
    status:
      check &&
      (async ({ contexts }, step, ticket) => {
        const passed = (ticket as Passed | undefined) ?? joinContexts(contexts);
        // The engine says what is wrong with an answer that is not a status.
        const status = Object(await check(structuredClone(passed.context), step)) as WorkStatus;
        if (status.state !== 'done') return status;
        return { state: 'done', result: withChanges(passed, status.result) };
      }),
  };
}
