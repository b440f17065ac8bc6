import type Database from 'libsql';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Owners } from '../engine/journal-store.ts';
import { promised } from '../engine/promised.ts';
import { openDatabase } from './libsql.ts';
import { isBusy } from './sqlite-connection.ts';

const GATE_TIMEOUT = 10_000;

/** A connection that was collected as garbage would drop its lock. */
const held = new Set<Database.Database>();

/**
 * An owner is alive while it has the lock on its file in one folder. Node has no file locks, so
 * they are SQLite's, on empty databases. Only libsql may open these files: on POSIX, closing a
 * descriptor drops all of the process's locks on its file, and SQLite guards only against its own.
 */
export class FileOwners implements Owners {
  constructor(private readonly folder: string) {}

  async hold(owner: string): Promise<() => Promise<void>> {
    const end = await this.tryToHold(owner);
    if (!end) throw new Error(`An engine named ${owner} is already using ${this.folder}.`);
    return end;
  }

  /** Undefined if an owner of that name is alive. */
  tryToHold(owner: string): Promise<(() => Promise<void>) | undefined> {
    return promised(() => {
      mkdirSync(this.folder, { recursive: true });
      const path = this.pathOf(owner);
      const connection = this.alone(() => {
        const names = readdirSync(this.folder).filter((name) => name.endsWith('.lock'));
        for (const name of names) removeUnlessLocked(join(this.folder, name));
        return lock(path, 0);
      });
      if (!connection) return undefined;
      held.add(connection);
      return () =>
        promised(() => {
          if (!held.delete(connection)) return;
          connection.close();
          this.probe(path);
        });
    });
  }

  isAlive(owner: string): Promise<boolean> {
    return promised(() => this.probe(this.pathOf(owner)));
  }

  private probe(path: string): boolean {
    return existsSync(path) && this.alone(() => removeUnlessLocked(path));
  }

  /**
   * One process at a time creates, tries or removes files. So none is removed between its creation
   * and its lock, and no probe takes another probe's lock for the owner's.
   */
  private alone<T>(work: () => T): T {
    const path = join(this.folder, 'gate');
    const gate = lock(path, GATE_TIMEOUT);
    if (!gate) throw new Error(`Another process keeps ${path} locked. Is it suspended?`);
    try {
      return work();
    } finally {
      gate.close();
    }
  }

  private pathOf(owner: string): string {
    const name = createHash('sha256').update(owner, 'utf16le').digest('hex').slice(0, 32);
    return join(this.folder, `${name}.lock`);
  }
}

/** Undefined if another has the lock. It prepares no statement, which would outlast `close`. */
function lock(path: string, timeout: number): Database.Database | undefined {
  const connection = openDatabase(path);
  try {
    connection.exec(`PRAGMA busy_timeout = ${timeout}; PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE`);
    return connection;
  } catch (error) {
    connection.close();
    if (isBusy(error)) return undefined;
    throw error;
  }
}

/** True if it is locked. */
function removeUnlessLocked(path: string): boolean {
  const connection = lock(path, 0);
  if (!connection) return true;
  connection.close();
  rmSync(path, { force: true });
  return false;
}
