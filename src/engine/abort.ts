import type { Clock } from './ports.ts';

const NODES = new WeakMap<AbortSignal, Abort>();

/**
 * A node in a tree of aborts: it fires when any of its parents does. Unlike `AbortSignal.any` it
 * can be taken out of the tree, so a run of a million attempts holds only those under way.
 */
export class Abort {
  aborted = false;
  reason: unknown;
  private readonly listeners = new Set<() => void>();
  private readonly links: (() => void)[] = [];
  private controller: AbortController | undefined;

  constructor(...parents: Abort[]) {
    for (const parent of parents) this.links.push(parent.listen(() => this.abort(parent.reason)));
    if (this.aborted) this.dispose();
  }

  /** One node for each signal, so that any number may hang on it with a single listener. */
  static of(signal: AbortSignal): Abort {
    const known = NODES.get(signal);
    if (known) return known;
    const node = new Abort();
    NODES.set(signal, node);
    if (signal.aborted) node.abort(signal.reason);
    else signal.addEventListener('abort', () => node.abort(signal.reason), { once: true });
    return node;
  }

  get signal(): AbortSignal {
    this.controller ??= new AbortController();
    if (this.aborted) this.controller.abort(this.reason);
    return this.controller.signal;
  }

  abort(reason?: unknown): void {
    if (this.aborted) return;
    this.aborted = true;
    this.reason = reason;
    this.dispose();
    this.controller?.abort(reason);
    for (const listener of this.listeners) listener();
    this.listeners.clear();
  }

  /** Calls back at once if it has fired. Returns the way to stop listening. */
  listen(listener: () => void): () => void {
    if (this.aborted) listener();
    else this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  /** The promise's result, or undefined as soon as this fires. Without one, waits for the latter. */
  race<T>(promise?: Promise<T>): Promise<T | undefined> {
    return new Promise((resolve, reject) => {
      const stopListening = this.listen(() => resolve(undefined));
      void promise?.then(resolve, reject).finally(stopListening);
    });
  }

  dispose(): void {
    for (const unlink of this.links.splice(0)) unlink();
  }
}

/** Resolves at the given time, which may be never, or as soon as `abort` fires. */
export async function sleep(clock: Clock, time: number, abort: Abort): Promise<void> {
  const nap = new Abort(abort);
  await (time === Infinity ? nap.race() : clock.sleepUntil(time, nap.signal));
  nap.dispose();
}

/** Calls back at the given time, or at once if that has passed. Returns the way to call it off. */
export function alarm(clock: Clock, time: number, ring: () => void): () => void {
  const off = new Abort();
  if (time <= clock.now()) ring();
  else if (time < Infinity) void sleep(clock, time, off).then(() => off.aborted || ring());
  return () => off.abort();
}
