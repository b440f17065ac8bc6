import type { Bytes } from '../../blobs/hash.ts';

/**
 * A request body that is too large to hold. It can be read again, as a redirect demands. Each
 * platform's `fetch` has its own way to send one in little memory.
 */
export class StreamedBody implements AsyncIterable<Bytes> {
  constructor(
    readonly size: number,
    private readonly read: () => AsyncIterator<Bytes>,
  ) {}

  [Symbol.asyncIterator](): AsyncIterator<Bytes> {
    return this.read();
  }
}
