import { concat } from '../blobs/chunks.ts';

/*
 * A data channel drops, without an error, any message over 256 KiB, and 16 KiB is what all browsers
 * agree on. So each message travels as frames: one header byte, then a piece of the message.
 * The header's high four bits are the version of this format, and its low bit marks the last piece.
 */

const FRAME_BYTES = 16 * 1024;
const MORE = 0x10;
const LAST = 0x11;
const MAX_MESSAGE_BYTES = 256 * 1024 * 1024;

export function* toFrames(message: Uint8Array): Generator<Uint8Array> {
  let start = 0;
  do {
    const end = start + FRAME_BYTES - 1;
    yield concat([
      Uint8Array.of(end >= message.length ? LAST : MORE),
      message.subarray(start, end),
    ]);
    start = end;
  } while (start < message.length);
}

/** Puts the frames of one ordered, reliable channel together again. */
export class Reassembler {
  private pieces: Uint8Array[] = [];
  private size = 0;

  constructor(private readonly limit = MAX_MESSAGE_BYTES) {}

  /** Returns the message that this frame completes, if any. After a throw, close the channel. */
  add(frame: Uint8Array): Uint8Array | undefined {
    if (frame[0] !== MORE && frame[0] !== LAST) throw new Error('A peer sent an unknown frame.');
    this.size += frame.length - 1;
    if (this.size > this.limit)
      throw new Error(`A peer sent a message of over ${this.limit} bytes.`);
    this.pieces.push(frame.subarray(1));
    if (frame[0] === MORE) return undefined;
    const message = concat(this.pieces);
    this.pieces = [];
    this.size = 0;
    return message;
  }
}
