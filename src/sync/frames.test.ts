import { expect, it } from 'vitest';
import { Reassembler, toFrames } from './frames.ts';

it('carries messages of any size, one after another, in frames of at most 16 KiB', () => {
  const sizes = [0, 1, 16_382, 16_383, 16_384, 32_766, 300_000];
  const messages = sizes.map((length) => Uint8Array.from({ length }, (_, at) => at % 251));
  const frames = messages.flatMap((message) => [...toFrames(message)]);
  const reassembler = new Reassembler();

  expect(Math.max(...frames.map(({ length }) => length))).toBe(16_384);
  expect(frames.flatMap((frame) => reassembler.add(frame) ?? [])).toEqual(messages);
});

it('refuses an unknown frame, and a message that outgrows the limit before it ends', () => {
  expect(() => new Reassembler().add(Uint8Array.of(0x21, 1))).toThrow('unknown frame');
  expect(() => new Reassembler().add(new Uint8Array())).toThrow('unknown frame');
  const [first] = toFrames(new Uint8Array(100_000));
  expect(() => new Reassembler(10_000).add(first)).toThrow('over 10000 bytes');
});
