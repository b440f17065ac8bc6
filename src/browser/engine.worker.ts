import { lead } from './leader.ts';
import { ENGINE_LOCK } from './run-protocol.ts';

// Every tab has this worker, and one holds the lock. The browser passes it on when that tab goes.
navigator.locks
  .request(ENGINE_LOCK, async () => {
    await lead();
    await new Promise(() => undefined);
  })
  .catch(reportError);
