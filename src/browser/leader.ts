import { deferred } from '../engine/deferred.ts';
import { Engine, type RunHandle } from '../engine/engine.ts';
import type { Ports } from '../engine/ports.ts';
import { messageOf } from '../flow/errors.ts';
import { InvalidFlowError } from '../flow/problems.ts';
import type { Database } from './database.ts';
import { Housekeeper } from './housekeeper.ts';
import { overviewOf } from './overview.ts';
import { ENGINE_LOCK, RUNS_CHANNEL, type Command, type News } from './run-protocol.ts';

const OVERVIEW_INTERVAL = 100;

/** A tab that is about to reload asks for a share of the lock. See `RunClient.standStill`. */
async function isAskedToYield(): Promise<boolean> {
  const { pending = [] } = await navigator.locks.query();
  return pending.some(({ name, mode }) => name === ENGINE_LOCK && mode === 'shared');
}

/**
 * Runs every run on this device, for all its tabs. Only the holder of the engine lock may.
 * Resolves once a tab has asked it to stand still, and the steps that were at work have ended.
 */
export async function lead(database: Database, ports: Ports): Promise<void> {
  const channel = new BroadcastChannel(RUNS_CHANNEL);
  if (!(await isAskedToYield())) await new Leader(database, ports, channel).lead();
  channel.close();
}

class Leader {
  private readonly engine: Engine;
  private readonly housekeeper: Housekeeper;
  private readonly taken = new Set<number>();
  private phase: 'resuming' | 'leading' | 'ended' = 'resuming';
  private readonly drained = deferred();
  /** Present while it drains. */
  private regret: AbortController | undefined;
  private overview: { told?: string; due?: ReturnType<typeof setTimeout> } = {};

  constructor(
    private readonly database: Database,
    ports: Ports,
    private readonly channel: BroadcastChannel,
  ) {
    this.housekeeper = new Housekeeper(database);
    this.engine = new Engine(ports, {
      onCommit: (append) => {
        this.announce({ type: 'committed', append });
        if (append.summary?.endedAt !== undefined) this.housekeeper.ask();
        this.review();
      },
      onProgress: (report) => this.announce({ type: 'progress', report }),
      onStall: (error) =>
        this.announce({ type: 'stalled', cause: error ? messageOf(error) : undefined }),
    });
  }

  async lead(): Promise<void> {
    this.channel.addEventListener('message', ({ data }: MessageEvent<News>) => this.hear(data));
    await this.readSettings();
    this.announce({ type: 'leading' });
    // Commands first: a run that was cancelled while no tab led must not take another step.
    await this.takeCommands();
    for (const { id, handle, error } of await this.engine.resumeAll()) {
      if (error) this.report(id, error);
      this.attend(id, handle);
    }
    this.phase = 'leading';
    this.review();
    await Promise.all([this.takeCommands(), this.drainIfAsked(), this.drained.promise]);
    this.phase = 'ended';
    clearTimeout(this.overview.due);
    this.housekeeper.stop();
  }

  /** Commands are obeyed meanwhile, so that a person can cancel a step that never ends. */
  private async drainIfAsked(): Promise<void> {
    if (this.phase !== 'leading') return;
    if (!(await isAskedToYield())) {
      this.regret?.abort();
    } else if (!this.regret) {
      this.regret = new AbortController();
      if (await this.engine.drain(Infinity, this.regret.signal)) {
        this.drained.resolve();
        return;
      }
      this.regret = undefined;
      this.review();
      await Promise.all([this.takeCommands(), this.drainIfAsked()]);
    }
  }

  private hear({ type }: News): void {
    if (type === 'command') void this.takeCommands();
    if (type === 'drain') void this.drainIfAsked();
    if (type === 'settings') void this.readSettings();
    if (type !== 'hello') return;
    this.overview.told = undefined;
    this.review();
  }

  private async readSettings(): Promise<void> {
    const limit = await (await this.database.open()).get('settings', 'maxConcurrency');
    this.engine.setMaxConcurrency(limit ?? Infinity);
    this.housekeeper.ask();
  }

  private announce(news: News): void {
    if (this.phase !== 'ended') this.channel.postMessage(news);
  }

  private review(): void {
    if (this.phase === 'resuming') return;
    this.overview.due ??= setTimeout(() => {
      const overview = overviewOf(
        this.engine.owned.map(({ state }) => state),
        this.regret !== undefined,
      );
      const told = JSON.stringify(overview);
      if (told !== this.overview.told) this.announce({ type: 'overview', overview });
      this.overview = { told };
    }, OVERVIEW_INTERVAL);
  }

  /** One run's trouble is told to the tabs, and holds up no other run. */
  private report(id: string, error: unknown): void {
    this.announce({ type: 'trouble', id, message: messageOf(error) });
  }

  private attend(id: string, handle: RunHandle | undefined): void {
    handle?.ended.catch((error: unknown) => this.regret ?? this.report(id, error));
  }

  private async takeCommands(): Promise<void> {
    const { store } = (await this.database.open()).transaction('commands');
    const [keys, commands] = await Promise.all([store.getAllKeys(), store.getAll()]);
    const work = keys.map(async (key, at) => {
      const command = commands[at];
      if (!command || this.taken.has(key) || !this.isTimeFor(command)) return;
      this.taken.add(key);
      if (await this.obey(command))
        await this.database.write(['commands'], ({ store }) => store.delete(key));
      else this.taken.delete(key);
    });
    await Promise.allSettled(work);
  }

  /** A new run must not take the place of one that has yet to be resumed. */
  private isTimeFor({ type }: Command): boolean {
    return this.phase !== 'ended' && (type !== 'start' || this.phase !== 'resuming');
  }

  /** False if the engine may have closed under it: then it is left for later. */
  private async obey(command: Command): Promise<boolean> {
    const { engine } = this;
    const { id } = command;
    try {
      if (command.type === 'start') this.attend(id, await engine.start({ id, ...command.request }));
      else if (command.type === 'publish') await engine.publish(command.event, id);
      else await engine.command(id, command);
      this.review();
    } catch (error) {
      if (error instanceof InvalidFlowError) {
        const reasons = error.problems.map(({ message }) => message);
        this.announce({ type: 'refused', id, reasons });
      } else if (this.regret) return false;
      else this.report(id, error);
    }
    return true;
  }
}
