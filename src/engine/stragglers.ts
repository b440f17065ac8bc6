import type { Abort } from './abort.ts';
import type { StepId } from './journal.ts';
import type { RunState } from './run-state.ts';

const keyOf = ({ frame = 0, step }: StepId) => `${frame}:${step}`;

/** Handlers that go on after they were aborted. No later attempt of their step may overlap them. */
export class Stragglers {
  private readonly working = new Map<Promise<unknown>, string[]>();

  constructor(private readonly state: RunState) {}

  add(id: StepId, work: Promise<unknown>): void {
    // Another attempt of a loop around it would run the step again, too.
    const steps = [];
    for (let at: StepId | undefined = id; at; at = this.state.subFrame(at.frame)?.parent) {
      steps.push(keyOf(at));
    }
    this.working.set(work, steps);
    void work.finally(() => this.working.delete(work));
  }

  async outlast(id: StepId, abort: Abort): Promise<void> {
    for (const [work, steps] of this.working) if (steps.includes(keyOf(id))) await abort.race(work);
  }
}
