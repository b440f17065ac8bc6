import { randomBytes } from 'node:crypto';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const SIZE = 256 * 1024;

/**
 * A file that only takes room. SQLite needs a little even to read, so on a disk without a free byte
 * nobody could find out what may be deleted.
 */
export class Reserve {
  private readonly path: string;

  constructor(folder: string) {
    this.path = join(folder, 'reserve');
  }

  /** If there is room for it. */
  keep(): void {
    if (existsSync(this.path)) return;
    try {
      // A file system may store zeros in no room at all.
      writeFileSync(this.path, randomBytes(SIZE));
    } catch {
      this.spend();
    }
  }

  /** False if that made no room. */
  spend(): boolean {
    try {
      rmSync(this.path);
      return true;
    } catch {
      return false;
    }
  }
}
