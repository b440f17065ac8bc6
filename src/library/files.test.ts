import { Readable } from 'node:stream';
import { expect, it } from 'vitest';
import { testEngine } from './testing/engine.ts';
import { run } from './testing/workflows.ts';

const CSV = 'name,days\nAnn,40\nBen,2\n';
const bytes = new TextEncoder().encode(CSV);

it.each([
  ['text', CSV],
  ['bytes', bytes],
  ['a Blob', new Blob([CSV])],
  ['a stream', Readable.from([bytes.slice(0, 5), bytes.slice(5)])],
])('gives a flow a file from %s, and reads the rows of its table', async (_, content) => {
  const engine = testEngine();
  const steps = [{ id: 'read', component: '/table/read', input: { file: { $input: 'file' } } }];
  engine.registerFlow({ millrace: 1, name: 'job', steps, output: { $step: 'read' } });
  const file = await engine.storeFile('due.csv', content);
  expect([file.mediaType, await engine.readFile(file)]).toEqual(['text/csv', bytes]);
  const rows = [];
  for await (const row of engine.readRows((await run(engine, { input: { file } })).output))
    rows.push(row);
  expect(rows).toEqual([
    { name: 'Ann', days: 40 },
    { name: 'Ben', days: 2 },
  ]);
});

it('says what it needs when it is given something else', async () => {
  const engine = testEngine();
  await expect(engine.storeFile('a', 7)).rejects.toThrow('needs text, bytes');
  await expect(engine.storeFile('a', Readable.from(['text']))).rejects.toThrow(
    'needs a stream of bytes',
  );
  await expect(engine.readFile('due.csv')).rejects.toThrow('needs a file');
  await expect(engine.readRows(null).next()).rejects.toThrow('needs a table');
});
