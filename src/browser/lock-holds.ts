import type { Hold, Holds } from '../blobs/holds.ts';
import { deferred } from '../engine/deferred.ts';

/** How many locks of one id each become one lock that names them all. */
const BUNDLE = 100;

type Unlock = () => Promise<unknown>;

/**
 * A hold is Web Locks whose names list its ids. They cost no record, work on a full disk, and are
 * freed by the browser when their tab or worker ends.
 */
export class LockHolds implements Holds {
  private readonly prefix: string;
  private readonly sweeping: string;

  constructor(database: string) {
    this.prefix = `millrace-hold ${JSON.stringify(database)} `;
    this.sweeping = `millrace-sweep ${JSON.stringify(database)}`;
  }

  open(): Hold {
    const loose: [id: string, unlock: Unlock][] = [];
    const bundles: Unlock[] = [];
    return {
      add: async (id) => {
        loose.push([id, await this.lock([id])]);
        if (loose.length === BUNDLE) {
          const some = loose.splice(0);
          bundles.push(await this.lock(some.map(([each]) => each)));
          for (const [, unlock] of some) void unlock();
        }
        await navigator.locks.request(this.sweeping, { mode: 'shared' }, () => undefined);
      },
      async release() {
        await Promise.all([...loose.map(([, unlock]) => unlock), ...bundles].map((each) => each()));
      },
    };
  }

  async held(): Promise<string[]> {
    const { held = [] } = await navigator.locks.query();
    return held.flatMap(({ name = '' }) =>
      name.startsWith(this.prefix) ? name.slice(this.prefix.length).split(' ') : [],
    );
  }

  sweep<T>(work: () => Promise<T>): Promise<T> {
    return navigator.locks.request(this.sweeping, work);
  }

  private async lock(ids: string[]): Promise<Unlock> {
    const [granted, ended] = [deferred(), deferred()];
    const request = navigator.locks.request(this.prefix + ids.join(' '), { mode: 'shared' }, () => {
      granted.resolve();
      return ended.promise;
    });
    await Promise.race([granted.promise, request]);
    return () => (ended.resolve(), request);
  }
}
