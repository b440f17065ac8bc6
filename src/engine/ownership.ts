import { sleep, type Abort } from './abort.ts';
import { commandTopic, type PostedCommand } from './commands.ts';
import type { RunRecord } from './journal-store.ts';
import type { Host } from './owned-run.ts';
import { toJson } from '../flow/json.ts';

/** How long an owner that was asked to let go has to finish its steps, before it aborts them. */
export const HAND_OVER = 3000;
/** How much longer one that does not answer is given, before it is fenced. */
const PATIENCE = 2000;

/** One engine's standing among the others that share its journal. */
export class Ownership {
  readonly name: string | undefined;
  private holding: Promise<() => Promise<void>> | undefined;

  constructor(
    private readonly host: Host,
    private readonly closing: Abort,
  ) {
    this.name = host.ports.sharing && host.ports.newId();
  }

  /** From now on the others can tell that this engine is alive. It comes before any claim. */
  async appear(): Promise<void> {
    const { sharing } = this.host.ports;
    if (!sharing || this.name === undefined) return;
    this.closing.signal.throwIfAborted();
    this.holding ??= sharing.owners.hold(this.name);
    await this.holding.catch((error: unknown) => {
      this.holding = undefined;
      throw error;
    });
  }

  async vanish(): Promise<void> {
    const release = await this.holding?.catch(() => undefined);
    this.holding = undefined;
    await release?.();
  }

  async isElsewhere({ owner, summary }: RunRecord): Promise<boolean> {
    if (owner === undefined || owner === this.name || summary.endedAt !== undefined) return false;
    return (await this.host.ports.sharing?.owners.isAlive(owner)) ?? false;
  }

  /** Undefined if another engine was quicker. */
  async claim({ summary, epoch }: RunRecord): Promise<number | undefined> {
    const { ports, persistence } = this.host;
    await this.appear();
    return persistence.insist(() =>
      ports.journal.claim(summary.id, { owner: this.name, ifEpoch: epoch }),
    );
  }

  /** Lets others have a run although this engine lives on. If that fails, they can once it closes. */
  async disown(id: string, epoch: number): Promise<void> {
    if (this.name === undefined || this.closing.aborted) return;
    await this.host.committer.idle();
    await this.host.ports.journal.claim(id, { ifEpoch: epoch }).catch(() => undefined);
  }

  post(id: string, command: PostedCommand): Promise<void> {
    const { mail, ports } = this.host;
    return mail.post({ id: ports.newId(), topic: commandTopic(id), body: toJson(command) });
  }

  /** Asks a live owner to let go, and waits for a while until it has. */
  async askToHandOver({ summary: { id }, epoch }: RunRecord): Promise<void> {
    const { clock, journal } = this.host.ports;
    await this.post(id, { type: 'hand-over', epoch });
    const end = clock.now() + HAND_OVER + PATIENCE;
    while (clock.now() < end && !this.closing.aborted) {
      await this.pause(this.closing);
      const record = await journal.find(id);
      if (!record || !(await this.isElsewhere(record))) return;
    }
  }

  /** Until it is time to look at the store again. */
  pause(abort: Abort): Promise<void> {
    const { clock, sharing } = this.host.ports;
    return sleep(clock, clock.now() + (sharing?.pollInterval ?? 1000), abort);
  }
}
