import type { BlobContent } from '../../blobs/content.ts';
import type { Bytes } from '../../blobs/hash.ts';
import { MemoryChunks } from '../../blobs/memory-chunks.ts';
import type { ByteRange } from '../../blobs/range.ts';
import { BlobStore, type StoredBlob } from '../../blobs/store.ts';
import type { TransferOptions } from '../../blobs/writing.ts';
import { deferred, type Deferred } from '../../engine/deferred.ts';
import type { Clock } from '../../engine/ports.ts';
import type { StepContext, SubFlow } from '../../engine/step-context.ts';

/** Counts the work that takes real time, to tell when an engine can only wait. */
export class Activity {
  private busy = 0;
  private changes = 0;
  private change: Deferred<void> | undefined;

  constructor(private readonly real: Clock) {}

  async during<T>(work: () => T): Promise<Awaited<T>> {
    this.count(1);
    try {
      return await work();
    } finally {
      this.count(-1);
    }
  }

  /** A handler is at work, except while it waits for passes of its flow, whose steps count themselves. */
  async handling<T>(
    context: StepContext,
    handler: (context: StepContext) => Promise<T>,
  ): Promise<T> {
    let [passes, ended, counted] = [0, false, 0];
    const review = () => {
      const isAtWork = Number(passes === 0 && !ended);
      this.count(isAtWork - counted);
      counted = isAtWork;
    };
    const resting = (body: SubFlow): SubFlow => ({
      async run(index, input) {
        passes++;
        review();
        try {
          return await body.run(index, input);
        } finally {
          passes--;
          review();
        }
      },
    });
    review();
    try {
      return await handler({
        ...context,
        open: (...given) => context.open(...given).then(resting),
      });
    } finally {
      ended = true;
      review();
    }
  }

  /** Resolves once a whole turn has gone by with nothing at work. */
  async quiet(): Promise<void> {
    for (let seen = -1; seen !== this.changes;) {
      while (this.busy > 0) await this.next();
      seen = this.changes;
      await this.real.nextTurn();
    }
  }

  /** Resolves when any work begins or ends. */
  next(): Promise<void> {
    return (this.change ??= deferred()).promise;
  }

  private count(by: number): void {
    this.busy += by;
    this.changes++;
    this.change?.resolve();
    this.change = undefined;
  }
}

/** Writes to memory, and reads from the lasting store only what it does not have. Hashing takes time. */
export class ScratchBlobs extends BlobStore {
  private readonly written = new Set<string>();

  constructor(
    private readonly activity: Activity,
    private readonly lasting?: BlobStore,
  ) {
    super(new MemoryChunks());
  }

  override async put(source: BlobContent, options?: TransferOptions): Promise<StoredBlob> {
    const blob = await this.activity.during(() => super.put(source, options));
    this.written.add(blob.id);
    return blob;
  }

  override async *stream(id: string, range?: ByteRange): AsyncGenerator<Bytes> {
    const parts =
      this.lasting && !this.written.has(id)
        ? this.lasting.stream(id, range)
        : super.stream(id, range);
    for (;;) {
      const next = await this.activity.during(() => parts.next());
      if (next.done) return;
      yield next.value;
    }
  }
}
