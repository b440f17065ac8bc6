import { Database } from './database.ts';
import { lead } from './leader.ts';
import { browserPorts } from './ports.ts';
import { ENGINE_LOCK } from './run-protocol.ts';
import { sweepUploads } from './staged-body.ts';

const database = new Database();
const ports = browserPorts(database);

/** Every tab has this worker, and one holds the lock. The browser passes it on when that tab goes. */
async function takeTurns(): Promise<never> {
  for (;;) await navigator.locks.request(ENGINE_LOCK, () => lead(database, ports));
}

takeTurns().catch(reportError);
// Where there are no private files, nothing was left in them.
sweepUploads().catch(() => undefined);
