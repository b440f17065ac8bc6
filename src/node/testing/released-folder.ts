import Database from 'libsql';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * What Millrace 0.1 stored for `flow.yaml`. The run `finished` ended, `waiting` was killed during
 * its wait, and `posting` during its POST.
 */
export const RELEASED = fileURLToPath(new URL('../fixtures/release-0.1', import.meta.url));
export const RELEASED_DUMP = readFileSync(join(RELEASED, 'millrace.sql'), 'utf8');

/** Makes a data folder of it, and gives the path of its database. */
export function restoreReleased(folder, dump = RELEASED_DUMP) {
  cpSync(join(RELEASED, 'blobs'), join(folder, 'blobs'), { recursive: true });
  const path = join(folder, 'millrace.db');
  const db = new Database(path);
  db.exec(dump);
  db.close();
  return path;
}
