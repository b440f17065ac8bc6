import { alarm, Abort } from './abort.ts';
import { commandTopic, obeyMail } from './commands.ts';
import { TakenOverError, type Lease } from './committer.ts';
import { drive, type Material, type RunHooks } from './drive.ts';
import { Gate } from './gate.ts';
import { Line, Place } from './line.ts';
import { OwnedRun, type Host } from './owned-run.ts';
import { HAND_OVER, type Ownership } from './ownership.ts';
import type { RunState } from './run-state.ts';

export interface Driven {
  run: OwnedRun;
  ended: Promise<RunState>;
}

/** The runs that one engine has, and the places that they share. */
export class OwnedRuns {
  readonly driven = new Map<string, Driven>();
  readonly places = new Line();
  /** Also those that are being created or taken over, and so are not driven yet. */
  private readonly owned = new Set<OwnedRun>();
  private readonly flowLines = new Map<string, Line>();
  private arrivals = 0;
  private draining = false;

  constructor(
    private readonly host: Host,
    private readonly ownership: Ownership,
    private readonly closing: Abort,
    private readonly hooks: RunHooks,
  ) {}

  own(lease: Lease): OwnedRun {
    this.closing.signal.throwIfAborted();
    const place = new Place(this.places);
    const run = new OwnedRun(lease, this.host, new Gate(lease.state, place, this.arrivals++));
    run.lost.listen(this.closing.listen(() => run.release(this.closing.reason)));
    this.owned.add(run);
    run.lost.listen(() => this.owned.delete(run));
    if (this.draining) void run.gate.drain(run.lost);
    return run;
  }

  obey(run: OwnedRun): Promise<void> {
    return obeyMail(run, () => void this.handOver(run));
  }

  drive(run: OwnedRun, material: Material | undefined): Driven {
    const { id, header } = run.state;
    const limit = material?.flow.concurrency;
    const line = this.flowLines.get(header.flow) ?? new Line();
    if (limit !== undefined) this.flowLines.set(header.flow, line);
    const inFlow = limit === undefined ? undefined : new Place(line, limit);
    const obey = () => void this.obey(run).catch((error: unknown) => run.release(error));
    run.lost.listen(this.host.mail.listen(commandTopic(id), obey));

    const ended = drive(run, material, inFlow, this.hooks)
      .catch(async (error: unknown) => {
        await this.letGo(run, error);
        throw error;
      })
      .finally(() => {
        run.release(new Error('The run has ended.'));
        run.gate.place.leave();
        inFlow?.leave();
        this.driven.delete(id);
      });
    ended.catch(() => undefined);
    this.driven.set(id, { run, ended });
    return { run, ended };
  }

  async letGo(run: OwnedRun, reason: unknown): Promise<void> {
    run.release(reason);
    await this.ownership.disown(run.state.id, run.lease.epoch);
  }

  /**
   * Starts no more steps. Resolves once those at work have ended, or after that many milliseconds.
   * If `regret` aborts before that, the runs go on.
   */
  async drainAll(grace: number, regret?: AbortSignal): Promise<void> {
    const end = regret && new Abort(Abort.of(regret));
    this.draining = true;
    if (!regret?.aborted) await this.drain(grace, [...this.owned], end);
    if (!regret?.aborted) return;
    this.draining = false;
    for (const { gate } of this.owned) gate.reopen();
  }

  private async drain(grace: number, runs: OwnedRun[], end = new Abort()) {
    const { clock } = this.host.ports;
    const callOff = alarm(clock, clock.now() + grace, () => end.abort());
    await Promise.all(runs.map(({ gate, lost }) => gate.drain(new Abort(end, lost))));
    callOff();
  }

  private async handOver(run: OwnedRun): Promise<void> {
    await this.drain(HAND_OVER, [run]);
    if (!run.state.ending) run.release(new TakenOverError(run.state.id));
  }
}
