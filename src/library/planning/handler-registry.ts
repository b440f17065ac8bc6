import { WorkflowEngineError } from '../errors.ts';
import type { WorkflowContext } from '../types.ts';

/** What a recipe's `handlerRef` stands for. */
export interface StepHandlerRef {
  id: string;
  description?: string;
}

export interface RegisteredStepHandler<TInput = Record<string, unknown>> extends StepHandlerRef {
  name?: string;
  tags?: string[];
  /** In a plan's run, `ctx.config` is the `config` of the step. */
  handler: (
    ctx: WorkflowContext<TInput> & { config?: Record<string, unknown> },
  ) => Promise<unknown>;
}

/** The functions that recipes name. */
export interface StepHandlerRegistry {
  /** Throws if its id is taken. */
  register<TInput = Record<string, unknown>>(handler: RegisteredStepHandler<TInput>): void;
  get(id: string): RegisteredStepHandler | undefined;
  has(id: string): boolean;
  list(): RegisteredStepHandler[];
  listByTag(tag: string): RegisteredStepHandler[];
}

/** Keeps handlers for as long as the program runs. */
export class MemoryStepHandlerRegistry implements StepHandlerRegistry {
  private readonly byId = new Map<string, RegisteredStepHandler>();

  register<TInput = Record<string, unknown>>(handler: RegisteredStepHandler<TInput>): void {
    const { id } = handler;
    if (this.has(id)) {
      const message = `The handler "${id}" is already registered. Give this one another id.`;
      throw new WorkflowEngineError('HANDLER_ALREADY_REGISTERED', message, { handlerId: id });
    }
    this.byId.set(id, handler as RegisteredStepHandler);
  }

  get(id: string): RegisteredStepHandler | undefined {
    return this.byId.get(id);
  }

  has(id: string): boolean {
    return this.byId.has(id);
  }

  list(): RegisteredStepHandler[] {
    return [...this.byId.values()];
  }

  listByTag(tag: string): RegisteredStepHandler[] {
    return this.list().filter(({ tags }) => tags?.includes(tag));
  }

  /** Only the function. */
  resolve(handlerRef: string): RegisteredStepHandler['handler'] | undefined {
    return this.get(handlerRef)?.handler;
  }

  /** Forgets them all. */
  clear(): void {
    this.byId.clear();
  }
}
