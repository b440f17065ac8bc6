import fc from 'fast-check';
import { expect, it } from 'vitest';
import { stepBench } from '../testing/bench.ts';
import { fileSteps } from './index.ts';

const { run, file, text } = stepBench(fileSteps, { longNumbers: {} });
const decode = (content) => run('/file/create', { name: 'a.bin', from: 'base64', content });

it('turns any bytes into base64 and back', async () => {
  await fc.assert(
    fc.asyncProperty(fc.uint8Array({ maxLength: 14_000, size: 'max' }), async (bytes) => {
      const original = await file('a.bin', bytes);
      const encoded = await run('/file/base64', { file: original });
      expect(encoded).toBe(Buffer.from(bytes).toString('base64'));
      expect(await decode(encoded)).toEqual(original);
    }),
    { seed: 4, numRuns: 8 },
  );
});

it('reads wrapped and URL-safe base64, and data URLs', async () => {
  expect(await text(await decode('Pz8_\r\nPw'))).toBe('????');
  const url = await run('/file/base64', { file: { name: 'a.csv', text: 'é' }, dataUrl: true });
  expect(url).toBe('data:text/csv;base64,w6k=');
  expect(await decode(url)).toMatchObject({ mediaType: 'text/csv', size: 2 });
});

it('says where text is not base64', async () => {
  await expect(decode('Hello, you')).rejects.toThrow('character 6 is ","');
  await expect(decode('abcde')).rejects.toThrow('cut short');
});

it('writes text as it is, and other values as JSON', async () => {
  const make = async (content) => text(await run('/file/create', { name: 'a', content }));
  expect([await make('é\r\n'), await make([1])]).toEqual(['é\r\n', '[\n  1\n]\n']);
});
