import type { Retention } from '../library/storage/types.ts';
import type { Database } from './database.ts';
import type { DeviceStorage } from './device-storage.ts';

const SOONEST = 1000;
const HOUR = 3_600_000;
/** It rests this many times as long as it worked, so that many short runs are not slowed. */
const REST = 10;

export async function retentionOf(database: Database): Promise<Retention> {
  const { store } = (await database.open()).transaction('settings');
  const [maxAge, maxRuns] = await Promise.all([store.get('maxAge'), store.get('maxRuns')]);
  return { maxAge, maxRuns };
}

/** Applies the device's retention for the leader: soon after it is asked to, and every hour. */
export class Housekeeper {
  private storage: DeviceStorage | undefined;
  private due: ReturnType<typeof setTimeout> | undefined;
  private readonly hourly = setInterval(() => this.ask(), HOUR);
  private work = Promise.resolve();
  private pause = SOONEST;
  private isStopped = false;

  constructor(private readonly database: Database) {}

  ask(): void {
    if (this.isStopped) return;
    this.due ??= setTimeout(() => {
      // What fails here is tried again, and the Storage page says why it fails.
      this.work = this.work.then(() => this.tidy()).catch(() => undefined);
    }, this.pause);
  }

  stop(): void {
    this.isStopped = true;
    clearTimeout(this.due);
    clearInterval(this.hourly);
  }

  private async tidy(): Promise<void> {
    this.due = undefined;
    const retention = await retentionOf(this.database);
    if ((retention.maxAge ?? retention.maxRuns) === undefined) return;
    const began = performance.now();
    this.storage ??= new (await import('./device-storage.ts')).DeviceStorage(this.database);
    const deletion = await this.storage.plan(retention);
    if (deletion.runs.length > 0) await this.storage.free(deletion);
    this.pause = Math.max(SOONEST, REST * (performance.now() - began));
  }
}
