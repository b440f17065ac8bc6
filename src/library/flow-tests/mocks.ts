import { deferred, type Deferred } from '../../engine/deferred.ts';
import { idempotencyKeyOf } from '../../engine/keys.ts';
import { StepFailure } from '../../engine/outcomes.ts';
import type { Clock } from '../../engine/ports.ts';
import type { RunState } from '../../engine/run-state.ts';
import type { StepContext } from '../../engine/step-context.ts';
import type { Catalogue, StepType } from '../../engine/step-type.ts';
import { milliseconds } from '../../flow/duration.ts';
import { addressOf, placeIn, type Part, type Place } from '../step-address.ts';
import type { Activity } from './activity.ts';
import type { TestCase } from './cases.ts';
import { Script } from './script.ts';

type Mock = TestCase['mocks'][string][number];

export interface Stage {
  activity: Activity;
  clock: Clock;
  stateOf(runId: string): RunState | undefined;
  /** Ends the case, as failed. */
  giveUp(reason: string): void;
}

/**
 * Stands between the engine and every handler, so the flow itself runs as it is written: a mocked
 * step keeps its wires, its condition and its policies, and its input is checked as ever.
 */
export class Mocks {
  readonly script: Script<Mock>;
  /** The step that started each child run. */
  private readonly origins = new Map<string, Deferred<Place>>();

  constructor(
    mocks: TestCase['mocks'],
    private readonly stage: Stage,
  ) {
    this.script = new Script(mocks);
  }

  over(catalogue: Catalogue): Catalogue {
    return new Map([...catalogue].map(([name, type]) => [name, this.wrap(type)]));
  }

  /** The steps around a run, if it is a child. Its first step may ask before its parent knows its id. */
  async around({ id, header }: RunState): Promise<Place> {
    return header.parent ? this.originOf(id).promise : [];
  }

  private originOf(runId: string): Deferred<Place> {
    const origin = this.origins.get(runId) ?? deferred();
    this.origins.set(runId, origin);
    return origin;
  }

  private wrap(type: StepType): StepType {
    const { activity } = this.stage;
    const { status } = type;
    return {
      ...type,
      run: (input, context) => this.run(type, input, context),
      skipIf: type.skipIf && (async (...given) => activity.during(() => type.skipIf?.(...given))),
      wake: type.wake && ((...given) => activity.during(() => type.wake?.(...given))),
      status: status && {
        every: (input) => status.every?.(input),
        check: async (input, context, ticket) => {
          const { placeOf, role } = await this.locate(context);
          if (this.script.has(placeOf(role))) return { state: 'done' };
          return activity.during(() => status.check(input, context, ticket));
        },
      },
    };
  }

  private async locate({ runId, key }: StepContext) {
    const state = this.stage.stateOf(runId);
    const open = state?.open
      .list()
      .find(([id, task]) => (task.key ?? idempotencyKeyOf(state.header.nonce, id)) === key);
    if (!state || !open) throw new Error('The case is over.');
    const [id, task] = open;
    const around = await this.around(state);
    return {
      role: id.role,
      isPolled: task.status === 'waiting',
      worker: state.step(id)?.fallback ? ('fallback' as const) : ('main' as const),
      placeOf: (part: Part): Place => [...around, ...placeIn(state, id, part)],
    };
  }

  private async run(type: StepType, input: unknown, context: StepContext): Promise<unknown> {
    const { placeOf, role, isPolled, worker } = await this.locate(context);
    const place = placeOf(isPolled ? 'status' : role);
    const mock = this.script.take(place);
    if (mock) return this.play(mock, context);

    // What was only mocked must not be undone, or asked after, for real.
    const isPretended = this.script.has(placeOf(worker));
    if (isPretended && role === 'compensate') return null;
    if (isPretended && isPolled) {
      this.stage.giveUp(
        `Step "${addressOf(placeOf(role))}" is mocked, but its status check is not. Add "${addressOf(place)}" to "mocks".`,
      );
      return null;
    }
    const startChild: StepContext['startChild'] = async (...given) => {
      const id = await context.startChild(...given);
      this.originOf(id).resolve(place);
      return id;
    };
    return this.stage.activity.handling({ ...context, startChild }, (own) => type.run(input, own));
  }

  private async play({ result, error, delay = 0 }: Mock, { signal }: StepContext) {
    const { clock } = this.stage;
    await clock.sleepUntil(clock.now() + milliseconds(delay), signal);
    signal.throwIfAborted();
    if (error) throw new StepFailure(error.message, error);
    return result;
  }
}
