/** One writer's claim on what it has stored, and nothing refers to yet. It ends with its process. */
export interface Hold {
  /**
   * First makes the id known to `Holds.held`, and then waits for a sweep that is under way. So a
   * sweep either sees the id, or is over before the writer touches its bytes.
   */
  add(id: string): Promise<void>;
  /** Called once, after every `add` has settled. */
  release(): Promise<void>;
}

/**
 * Keeps collection and writers apart, across all that share a `ChunkStore`. It uses no clock.
 * `held` and `sweep` must work on a full disk.
 */
export interface Holds {
  open(): Hold;
  /** The ids of all holds that are not released, and whose process lives. */
  held(): Promise<string[]>;
  /** Runs `work` while no other sweep runs, and no `add` ends that began since. */
  sweep<T>(work: () => Promise<T>): Promise<T>;
}

/** For a store that only one thread uses. */
export class MemoryHolds implements Holds {
  private readonly holds = new Set<string[]>();
  private sweeps: Promise<unknown> = Promise.resolve();

  open(): Hold {
    const ids: string[] = [];
    return {
      add: async (id) => {
        this.holds.add(ids);
        ids.push(id);
        await this.sweeps;
      },
      release: () => Promise.resolve(void this.holds.delete(ids)),
    };
  }

  held(): Promise<string[]> {
    return Promise.resolve([...this.holds].flat());
  }

  sweep<T>(work: () => Promise<T>): Promise<T> {
    const result = this.sweeps.then(work);
    this.sweeps = result.catch(() => undefined);
    return result;
  }
}

/** A hold that takes each id once, and that may be released at any time. @internal */
export class Claim {
  isReleased = false;
  private readonly added = new Map<string, Promise<void>>();
  private hold: Hold | undefined;

  constructor(private readonly holds: Holds | undefined) {}

  get size(): number {
    return this.added.size;
  }

  add(id: string): Promise<void> {
    if (!this.holds || this.isReleased) return Promise.resolve();
    let adding = this.added.get(id);
    if (!adding) {
      adding = (this.hold ??= this.holds.open()).add(id);
      this.added.set(id, adding);
      adding.catch(() => this.added.delete(id));
    }
    return adding;
  }

  /** It never fails: a hold that is left over only keeps some bytes until its process ends. */
  async release(): Promise<void> {
    if (this.isReleased) return;
    this.isReleased = true;
    await Promise.allSettled(this.added.values());
    this.added.clear();
    await this.hold?.release().catch(() => undefined);
  }
}
