import { deferred } from '../engine/deferred.ts';
import type { Owners } from '../engine/journal-store.ts';

/** As JSON, since a lock's name cannot hold half a surrogate pair. */
const lockOf = (owner: string) => `millrace-owner ${JSON.stringify(owner)}`;

/**
 * An owner is alive while it has its Web Lock, which the browser frees when its page or worker
 * ends. Those who ask take the lock shared, so that none of them takes another for the owner.
 */
export class LockOwners implements Owners {
  constructor() {
    if (!('locks' in navigator)) {
      throw new Error(
        'Millrace needs Web Locks, which browsers offer only on HTTPS and localhost.',
      );
    }
  }

  async hold(owner: string): Promise<() => Promise<void>> {
    if (await this.isAlive(owner)) throw new Error(`An engine named ${owner} is already running.`);
    const name = lockOf(owner);
    const ended = deferred<undefined>();
    await new Promise((resolve, reject) => {
      navigator.locks.request(name, () => (resolve(undefined), ended.promise)).catch(reject);
    });
    let freed: Promise<void> | undefined;
    return () => {
      ended.resolve(undefined);
      // Granted only once the browser has freed the lock for every other tab too.
      return (freed ??= navigator.locks.request(name, { mode: 'shared' }, () => undefined));
    };
  }

  isAlive(owner: string): Promise<boolean> {
    const options = { mode: 'shared', ifAvailable: true } as const;
    return navigator.locks.request(lockOf(owner), options, (lock) => lock === null);
  }
}
