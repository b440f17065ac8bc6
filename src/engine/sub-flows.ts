import { asMilliseconds } from '../flow/duration.ts';
import { messageOf } from '../flow/errors.ts';
import type { Json } from '../flow/json.ts';
import { Halted } from '../flow/resolve.ts';
import { Abort } from './abort.ts';
import { loadBody, type LoadedBody } from './body.ts';
import { sandboxedMatcher } from './conditions.ts';
import { describeFailure } from './describe.ts';
import { Execution } from './execution.ts';
import type { SubFrameState } from './frame-state.ts';
import { accept } from './given.ts';
import type { Failure } from './journal.ts';
import { StepFailure } from './outcomes.ts';
import { earlierPasses, passPrecedent } from './precedent.ts';
import type { SubFlow, SubFlowOptions } from './step-context.ts';
import { load } from './stored.ts';
import { finalFailure, type Task } from './task.ts';
import { findFlow } from './versions.ts';

export const MAX_DEPTH = 50;
const NAMED_LEVELS = 3;

/** The passes that one attempt of a task makes through its sub-flow. */
export class SubFlows {
  private readonly working = new Map<number, Promise<void>>();
  private halted?: Abort;
  private fatal = false;
  private closed = false;

  constructor(
    private readonly task: Task,
    /** Fires when the attempt must end. */
    private readonly stopped: Abort,
  ) {}

  async open(given: Json, options: SubFlowOptions = {}): Promise<SubFlow> {
    const { task } = this;
    const { run } = task;
    const halted = this.begin();
    this.fatal = options.fatal ?? false;
    const body = task.state?.body ?? (await this.declare(given, options));
    const loaded = await loadBody(task.frame, body);
    if (this.fatal && this.passes.some((pass) => pass?.failure && this.counts(pass)))
      halted.abort();

    return {
      run: async (index, input) => {
        if (this.closed) throw new Halted();
        await this.track(index, () => this.pass(loaded, index, input));
        const pass = this.passes[index];
        const end = pass && this.counts(pass) ? pass.end : undefined;
        if (end?.ending.status === 'failed' && !this.fatal) return end.ending;
        if (end?.ending.status !== 'succeeded') throw new Halted();
        const output = await load(run.ports.blobs, end.ending.output);
        return { status: 'succeeded', output, skipped: end.skipped };
      },
    };
  }

  /**
   * Once the handler has ended: lets every pass finish the steps that it has at work, also one that
   * the handler did not ask for again after a crash. Gives the failure of a fatal pass.
   */
  async close(): Promise<{ error: StepFailure } | undefined> {
    const { task } = this;
    const body = task.state?.body;
    this.closed = true;
    if (!body && !this.halted) return undefined;
    this.begin().abort();
    await Promise.all(this.working.values());
    if (!body || task.run.stopped.aborted) return undefined;

    const loaded = await loadBody(task.frame, body);
    const left = body.frames.filter((pass) => pass !== undefined).filter(({ end }) => !end);
    await Promise.all(left.map((pass) => this.track(pass.index, () => this.drive(loaded, pass))));

    const failed = this.fatal && this.passes.find((pass) => pass?.failure && this.counts(pass));
    if (!failed || !failed.failure) return undefined;
    const { code, details } = failed.failure;
    const place = body.loop ? `Item ${(failed.index + 1).toLocaleString('en-US')}` : 'Its flow';
    // Naming every level of a deep recursion would push the cause out of the message.
    const message =
      task.frame.depth > NAMED_LEVELS
        ? failed.failure.message
        : `${place} failed. ${describeFailure(failed.failure)}`;
    const about = { ...details, ...(body.loop && { index: failed.index }) };
    return { error: new StepFailure(message, { code, details: about }) };
  }

  private get passes() {
    return this.task.state?.body?.frames ?? [];
  }

  private begin(): Abort {
    return (this.halted ??= new Abort(this.stopped, this.task.halted));
  }

  /** False for a pass that failed in an earlier attempt, and so is due another. */
  private counts({ end }: SubFrameState): boolean {
    return end?.ending.status !== 'failed' || end.round === this.task.state?.errors.length;
  }

  private async declare(given: Json, { variables, loop, total }: SubFlowOptions) {
    const { task } = this;
    const { run } = task;
    if (task.frame.depth >= MAX_DEPTH) {
      const message = `Flows are nested more than ${MAX_DEPTH} deep. Does one call itself without end?`;
      throw finalFailure('INVALID_INPUT', message);
    }
    const { flow, flows, home } = await findFlow(task, given);
    const version = await run.versions.save(flow, Object.keys(flows));
    const up = task.frame.depth - home.depth || undefined;
    const fanOut = task.type.fansOut;
    const body = {
      version,
      up,
      loop,
      total,
      fanOut,
      variables: variables && (await run.store(variables)),
    };
    if (this.stopped.aborted) throw new Halted();
    run.record({ type: 'task.calling', ...task.id, body });
    return body;
  }

  /** Trouble with storage is no failure of the step, so the run is let go and can be resumed. */
  private track(index: number, work: () => Promise<void>): Promise<void> {
    const working =
      this.working.get(index) ??
      work()
        .catch((error: unknown) => this.task.run.release(error))
        .finally(() => this.working.delete(index));
    this.working.set(index, working);
    return working;
  }

  private async pass(loaded: LoadedBody, index: number, input: Json): Promise<void> {
    const known = this.passes[index];
    const pass = known && this.counts(known) ? known : await this.start(loaded, index, input);
    if (pass && !pass.end) await this.drive(loaded, pass);
  }

  private async start(loaded: LoadedBody, index: number, input: Json) {
    const { task } = this;
    const { run } = task;
    await run.breathe();
    const stored = await run.store(input);
    const call = { sandbox: run.ports.sandbox, runId: run.state.id, signal: this.stopped.signal };
    let error: Failure | undefined;
    const accepted = await accept(
      loaded.flow,
      loaded.offer(index, input),
      sandboxedMatcher(call),
    ).catch(
      (cause: unknown) => void (error = { code: 'INVALID_INPUT', message: messageOf(cause) }),
    );
    if (this.begin().aborted) return undefined;

    const frame = run.state.lastFrame + 1;
    const opening = { frame, parent: task.id, index, input: stored, variant: accepted?.variant };
    run.record({ type: 'frame.opened', ...opening });
    const pass = this.passes[index];
    const done = pass && earlierPasses(task, pass).finished;
    if (done) run.record({ type: 'frame.ended', frame, ...done, reused: true });
    else if (error) run.record({ type: 'frame.failing', frame, error });
    return pass;
  }

  private async drive(loaded: LoadedBody, pass: SubFrameState): Promise<void> {
    const { task, stopped } = this;
    const halted = this.begin();
    const precedent = passPrecedent(task, pass, loaded.flow);
    const onFailure = () => this.fatal && halted.abort();
    const frame = await loaded.frameOf(pass, { stopped, halted, precedent, onFailure });
    try {
      frame.limit(pass.startedAt, asMilliseconds(loaded.flow.timeout));
      const end = await new Execution(frame).finish();
      if (end) task.run.record({ type: 'frame.ended', frame: pass.id, ...end });
    } finally {
      frame.dispose();
    }
  }
}
