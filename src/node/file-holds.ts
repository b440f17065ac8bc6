import { randomUUID } from 'node:crypto';
import { appendFileSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import type { Hold, Holds } from '../blobs/holds.ts';
import { idsIn } from '../blobs/mentions.ts';
import { promised } from '../engine/promised.ts';
import { FileOwners } from './file-owners.ts';

const SWEEPER = 'sweep';
const POLL_INTERVAL = 20;
/** Taking a lock costs more than a short run, so it is kept for the next one. */
const LINGER = 1000;

/**
 * Each hold is a file of ids, `<owner>.<n>.hold`, that counts while its owner has its lock. None
 * needs to be durable, since a crash ends it anyway.
 */
export class FileHolds implements Holds {
  private readonly owners: FileOwners;
  private presence: Promise<{ owner: string; end: () => Promise<void> }> | undefined;
  private leaving: NodeJS.Timeout | undefined;
  private opened = 0;
  private inUse = 0;

  constructor(private readonly folder: string) {
    this.owners = new FileOwners(folder);
  }

  open(): Hold {
    const number = ++this.opened;
    let path: string | undefined;
    this.inUse++;
    clearTimeout(this.leaving);
    return {
      add: async (id) => {
        path ??= join(this.folder, `${await this.appear()}.${number}.hold`);
        // The break comes first, since a full disk may have cut the last line short.
        appendFileSync(path, `\n${id}`);
        while (await this.owners.isAlive(SWEEPER)) await pause(POLL_INTERVAL);
      },
      release: () =>
        promised(() => {
          if (--this.inUse === 0) this.leaving = setTimeout(() => this.close(), LINGER).unref();
          if (path) rmSync(path, { force: true });
        }),
    };
  }

  async held(): Promise<string[]> {
    const names = existsSync(this.folder) ? readdirSync(this.folder) : [];
    const alive = new Map<string, boolean>();
    const ids = [];
    for (const name of names.filter((each) => each.endsWith('.hold'))) {
      const [owner = ''] = name.split('.');
      const path = join(this.folder, name);
      alive.set(owner, alive.get(owner) ?? (await this.owners.isAlive(owner)));
      if (alive.get(owner)) ids.push([...idsIn((await unlessMissing(readFile(path))) ?? '')]);
      else rmSync(path, { force: true });
    }
    return ids.flat();
  }

  async sweep<T>(work: () => Promise<T>): Promise<T> {
    let end = await this.owners.tryToHold(SWEEPER);
    for (; !end; end = await this.owners.tryToHold(SWEEPER)) await pause(POLL_INTERVAL);
    try {
      return await work();
    } finally {
      await end();
    }
  }

  /** Lets go of its lock, unless a hold is open. The next hold takes a new one. */
  close(): void {
    if (this.inUse > 0) return;
    this.presence?.then(({ end }) => end()).catch(() => undefined);
    this.presence = undefined;
  }

  private async appear(): Promise<string> {
    if (!this.presence) {
      const owner = randomUUID();
      this.presence = this.owners.hold(owner).then((end) => ({ owner, end }));
      this.presence.catch(() => (this.presence = undefined));
    }
    return (await this.presence).owner;
  }
}

/** Another process may remove a file at any time. */
export function unlessMissing<T>(reading: Promise<T>): Promise<T | undefined> {
  return reading.catch((error: unknown) => {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  });
}
