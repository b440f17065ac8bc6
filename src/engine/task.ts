import type { Operation, Step } from '../flow/definition.ts';
import { asMilliseconds, formatDuration } from '../flow/duration.ts';
import { messageOf } from '../flow/errors.ts';
import { checkAgainst, sentence } from '../flow/issues.ts';
import { withoutUndefined, type Json } from '../flow/json.ts';
import type { Abort } from './abort.ts';
import type { Frame } from './frame.ts';
import type { Failure, Role, TaskId } from './journal.ts';
import { SkipDependants, StepFailure } from './outcomes.ts';
import type { OwnedRun } from './owned-run.ts';
import { retryDelay } from './retry.ts';
import { ABANDONED, type TaskState } from './step-state.ts';
import type { StepType } from './step-type.ts';

const LONGEST_MESSAGE = 4000;

export const finalFailure = (code: string, message: string) =>
  new StepFailure(message, { code, retry: false });

export function failureFrom(error: unknown): Failure {
  const { code, details, trace } = error instanceof StepFailure ? error.options : {};
  return withoutUndefined({
    code: code ?? 'COMPONENT_FAILED',
    message: messageOf(error).slice(0, LONGEST_MESSAGE),
    details,
    stack: trace?.slice(0, LONGEST_MESSAGE),
  });
}

export function typeOf(run: OwnedRun, { component }: Operation): StepType {
  const type = run.ports.catalogue.get(component);
  if (!type) throw new Error(`This Millrace has no component "${component}". Update to go on.`);
  return type;
}

/** The input as the handler takes it, or the failure that says why it cannot. */
export function parseInput(type: StepType, input: Json): { value: unknown } | StepFailure {
  const checked = checkAgainst(type.input, input);
  if ('value' in checked) return checked;
  const sentences = checked.issues
    .slice(0, 5)
    .map(({ path, complaint }) => sentence(path, complaint, 'The input'));
  return finalFailure('INVALID_INPUT', sentences.join(' '));
}

/** A step's own work, its fallback or its compensation, in one pass through its flow. */
export class Task {
  readonly id: TaskId;
  readonly run: OwnedRun;
  readonly type: StepType;
  /** Fires when it may start nothing new. */
  readonly halted: Abort;
  /** Fires when its handler must end. */
  readonly stopped: Abort;

  constructor(
    readonly frame: Frame,
    readonly step: Step,
    role: Role,
    readonly operation: Operation,
  ) {
    this.id = { ...frame.idOf(step), role };
    this.run = frame.run;
    this.type = typeOf(this.run, operation);
    // Compensation is what a failing flow has left to do.
    this.halted = role === 'compensate' ? this.run.stopped : frame.halted;
    this.stopped = role === 'compensate' ? this.run.stopped : frame.stopped;
  }

  get state(): TaskState | undefined {
    return this.run.state.task(this.id);
  }

  get timeout(): number | undefined {
    return asMilliseconds(this.step.timeout);
  }

  /** When the attempt under way must have ended. */
  get deadline(): number {
    return (this.state?.attemptAt ?? this.run.ports.clock.now()) + (this.timeout ?? Infinity);
  }

  /** `idempotent` speaks of the step itself, not of its fallback or compensation. */
  get claimsIdempotent(): boolean | undefined {
    return this.id.role === 'main' ? this.step.idempotent : undefined;
  }

  timedOut(start = 'It took longer than'): StepFailure {
    const limit = formatDuration(this.timeout ?? Infinity);
    return new StepFailure(`${start} its timeout of ${limit}.`, { code: 'TIMEOUT' });
  }

  async succeed(result: unknown, logs?: string[]): Promise<void> {
    const stop = result instanceof SkipDependants ? result : undefined;
    const output = await this.run.store(stop ? stop.result : result);
    this.run.record({ type: 'task.succeeded', ...this.id, output, stops: stop?.reason, logs });
  }

  /** Records a failed attempt, with the time of the next one if the policy grants one. */
  fail(cause: unknown, logs?: string[], { isFinal = false } = {}): void {
    const { run, id, step } = this;
    if (run.stopped.aborted) return;
    const { clock, random } = run.ports;
    const { retry, retryAfter = 0 } = cause instanceof StepFailure ? cause.options : {};
    isFinal ||= retry === false;
    const failures = (this.state?.errors.length ?? 0) + 1;
    const delay = isFinal ? undefined : retryDelay(step, failures, random);
    const retryAt = delay === undefined ? undefined : clock.now() + Math.max(delay, retryAfter);
    const error = { ...failureFrom(cause), step: id.step };
    run.record({ type: 'task.failed', ...id, error, retryAt, logs });
  }

  abandon(logs?: string[]): void {
    const doubt = this.state?.effects === 'none' ? '' : ' It may or may not have had its effect.';
    const message = `It was stopped, because the time was up.${doubt}`;
    this.fail(finalFailure(ABANDONED, message), logs);
  }
}
