import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { storeFile } from '../blobs/file.ts';
import { MemoryChunks } from '../blobs/memory-chunks.ts';
import { BlobStore } from '../blobs/store.ts';
import { machine } from '../node/machine.ts';
import { temporaryFolder } from '../node/testing/folder.ts';
import { testFlow } from './flow-tests.ts';
import {
  endingWith,
  failuresOf,
  flowStep,
  gives,
  loop,
  portsWith,
  post,
} from './flow-tests/testing/cases.ts';

const echo = { steps: [], output: { $input: '$' } };

describe('an expected output', () => {
  const compare = (input, result) => failuresOf(echo, { input, output: gives(result) });
  const ZERO = '00000000-0000-0000-0000-000000000000';

  it.each([
    [{ a: 1, b: [{ c: 2, d: 3 }] }, { b: [{ c: 2 }] }],
    [{ deep: { run_id: '8a1f3b5c-0000-8000-8000-123456789abc' } }, { deep: { run_id: ZERO } }],
    ['a long text', { $contains: 'long' }],
    [null, null],
  ])('is met by %j as %j', async (input, result) =>
    expect(await compare(input, result)).toEqual([]),
  );

  it.each([
    [{ a: [1, 2] }, { a: [2, 2] }, '.a[0]: expected 2, but got 1.'],
    [[1, 2], [1], ': expected [1], but got [1,2]. That is 2 items, not 1.'],
    [{ total: 1 }, { totl: 1 }, '.totl: expected 1, but got nothing. Did you mean "total"?'],
    [{}, { a: null }, '.a: expected null, but got nothing.'],
    [{ a: '1' }, { a: 1 }, '.a: expected 1, but got "1".'],
    [[], {}, ': expected {}, but got [].'],
    [{ run_id: 'a' }, { run_id: 'b' }, '.run_id: expected "b", but got "a".'],
    ['short', { $contains: 'long' }, ': expected {"$contains":"long"}, but got "short".'],
  ])('is not met by %j as %j', async (input, result, message) =>
    expect(await compare(input, result)).toEqual([`output.result${message}`]),
  );

  it('shows long texts from where they part', async () => {
    const [message] = await compare(`${'x'.repeat(900)}a`, `${'x'.repeat(900)}b`);
    expect(message).toMatch(/expected …x{40}b", but got …x{40}a"/);
  });

  it("matches an error by its code and message, and not by Stepflow's data", async () => {
    const run = (error) =>
      failuresOf(endingWith(post('a')), {
        mocks: { a: { error: { code: 'DOWN', message: 'No' } } },
        output: { outcome: 'failed', error },
      });
    expect(await run({ code: 'DOWN', message: 'No', data: { stack: [] } })).toEqual([]);
    expect(await run({ code: 'UP' })).toEqual([
      'output.error.code: expected "UP", but got "DOWN".',
    ]);
  });

  it('is success if the case names none', async () => {
    expect(await failuresOf(endingWith(post('a')), { mocks: { a: { error: 'No' } } })).toEqual([
      'The run should succeed, but it failed with COMPONENT_FAILED. Step "a" failed: No',
    ]);
  });

  it('may be the refusal of its input', async () => {
    const flow = { ...echo, inputSchema: { required: ['id'], properties: { id: {} } } };
    const output = { outcome: 'failed', error: { code: 'INVALID_INPUT' } };
    expect(await failuresOf(flow, { output })).toEqual([]);
    expect(await failuresOf(flow, { input: { id: 1 }, output })).toEqual([
      'The run should fail, but it succeeded with {"id":1}.',
    ]);
  });
});

describe('a case', () => {
  const read = { id: 'read', component: '/table/read', input: { file: { $input: 'file' } } };
  const write = {
    id: 'write',
    component: '/table/write',
    input: { table: { $step: 'read' }, format: 'jsonl' },
  };

  it('gives files, and sees the rows of a table and the text of a file', async () => {
    const folder = temporaryFolder();
    writeFileSync(join(folder, 'in.csv'), 'n\n1\n2\n');
    const run = (file, rows, ports = portsWith([], { machine })) => {
      const output = gives({ text: '{"n":1}\n{"n":2}\n' });
      const test = { files: { file }, steps: { read: { result: rows } }, output };
      return failuresOf(endingWith(read, write), test, ports, { folder });
    };
    expect(await run('in.csv', [{ n: 1 }, { n: 2 }])).toEqual([]);
    expect(await run({ name: 'a.csv', text: 'n\n1\n2' }, [{ n: 1 }, { n: 3 }])).toEqual([
      'steps.read.result[1].n: expected 3, but got 2.',
    ]);
    expect(await run('gone.csv', [])).toEqual([expect.stringContaining('no file "gone.csv"')]);
    expect(await run('in.csv', [], portsWith())).toEqual([expect.stringContaining('Write it out')]);
  });

  it('reads blobs that the host has, and adds none to them', async () => {
    const chunks = new MemoryChunks();
    const blobs = new BlobStore(chunks);
    const file = await storeFile(blobs, 'a.csv', new TextEncoder().encode('n\n1'));
    const keys = [...chunks.records.keys()];
    const test = { input: { file }, output: gives([{ n: 1 }]) };
    expect(await failuresOf(endingWith(read), test, portsWith([], { blobs }))).toEqual([]);
    expect([...chunks.records.keys()]).toEqual(keys);
  });

  it('sets variables and the variant', async () => {
    const variants = [{ name: 'one' }, { name: 'two', variables: { a: 2 } }];
    const flow = { steps: [], variants, output: [{ $variable: 'a' }, { $variable: 'b' }] };
    const test = { variant: 'two', variables: { b: 3 }, output: gives([2, 3]) };
    expect(await failuresOf(flow, test)).toEqual([]);
  });

  it('is picked by its name, and reported as it ends', async () => {
    const cases = [{ name: 'red' }, { name: 'green', input: 1, output: gives(2) }];
    const told = [];
    const options = { only: 'gre', onCase: (result) => told.push(result) };
    const results = await testFlow({ ...echo, test: { cases } }, portsWith(), options);
    const failures = [expect.objectContaining({ path: 'output.result', expected: 2, actual: 1 })];
    expect(results).toEqual([{ name: 'green', passed: false, failures }]);
    expect(told).toEqual(results);
  });
});

describe('a case that is written wrongly', () => {
  const flow = {
    steps: [
      loop('send', [1], post('post')),
      flowStep('ask', 'approval', { message: { $variable: 'text' } }),
    ],
    variants: [{ name: 'small' }],
  };

  it.each([
    [{ mock: {} }, '"mock" is not a known key. Did you mean "mocks"?'],
    [{ mocks: { sned: { result: 1 } } }, '"mocks.sned" names no step. Did you mean "send"?'],
    [{ mocks: { post: { result: 1 } } }, 'Did you mean "send/post"?'],
    [{ mocks: { 'send#2/pots': { result: 1 } } }, 'Did you mean "send/post"?'],
    [{ mocks: { 'send#0/post': { result: 1 } } }, 'Items count from 1'],
    [{ mocks: { 'send:compensate': { result: 1 } } }, 'names no step.'],
    [
      { mocks: { send: { reslt: 1 } } },
      '"mocks.send.reslt" is not a known key. Did you mean "result"?',
    ],
    [{ mocks: { send: [{ result: 1 }, {}] } }, '"mocks.send[1]" needs either "result" or "error".'],
    [{ answers: { aks: true } }, 'Did you mean "ask"?'],
    [{ steps: { ask: { status: 'skiped' } } }, 'Did you mean "skipped"?'],
    [{ variables: { txt: 1 } }, 'Did you mean "text"?'],
    [{ variant: 'smal' }, 'Did you mean "small"?'],
    [{ output: { total: 1 } }, 'Case "it": "output.outcome" is missing.'],
    [{ name: null }, 'Case 1: "name" is missing.'],
  ])('is refused: %j', (test, message) => expect(failuresOf(flow, test)).rejects.toThrow(message));

  it('keeps its unknown keys to itself in a Stepflow file', async () => {
    const test = { configFile: 'a.yml', cases: [{ name: 'it', input: 1, tags: [], output: null }] };
    expect(await testFlow({ ...echo, test }, portsWith())).toMatchObject([{ passed: true }]);
  });
});
