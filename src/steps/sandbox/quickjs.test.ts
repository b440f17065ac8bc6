import { afterAll, describe, expect, it } from 'vitest';
import { inProcessSandbox } from './testing/in-process.ts';

const sandbox = inProcessSandbox();
afterAll(() => sandbox.close());

function run(source, data = null, log = undefined) {
  const call = { runId: 'run', signal: new AbortController().signal, log };
  return sandbox.run({ kind: 'module', source, data, timeLimit: Infinity }, call);
}
const body = (code) => run(`export default async () => { ${code} }`);
const errorOf = (result) => result.then(expect.unreachable, ({ message }) => message);

describe('code', () => {
  it('may be TypeScript', async () => {
    const source = `import type { Row } from './rows';
      enum Size { Small, Large }
      export default function <T extends Row>(rows: T[]): Size[] {
        return rows.map((row) => (row.n! > 1 ? Size.Large : Size.Small) as Size);
      }`;
    expect(await run(source, [{ n: 1 }, { n: 2 }])).toEqual([0, 1]);
  });

  it('may await, also at the top', async () => {
    const source = 'const n = await 2;\nexport default async (data) => n * (await data) // end';
    expect(await run(source, 21)).toBe(42);
  });

  it('gets and returns any text unchanged', async () => {
    const data = JSON.parse('{"__proto__":"é🌊\\u0000\\ud83c\\u2028"}');
    expect(JSON.stringify(await run('export default (data) => data', data))).toBe(
      JSON.stringify(data),
    );
  });

  it.each([
    ['', null],
    [
      'return [new Map([["a", new Set([1])]]), new Date(0)]',
      [{ a: [1] }, '1970-01-01T00:00:00.000Z'],
    ],
  ])('returns JSON from %j', async (code, result) => expect(await body(code)).toEqual(result));

  it('logs through console, up to a limit', async () => {
    const lines = [];
    const source = `export default () => {
      console.warn('n', 1, { a: [null] }, undefined, new Error('e'));
      for (let n = 0; n < 5000; n++) console.log(n);
    }`;
    await run(source, null, (line) => lines.push(line));
    expect([lines[0], lines.length]).toEqual(['n 1 {"a":[null]} undefined Error: e', 201]);
  });

  it('draws other random numbers in every job', async () => {
    const draws = await Promise.all(
      Array.from({ length: 100 }, () => body('return Math.random()')),
    );
    expect(new Set(draws).size).toBe(100);
  });
});

describe('an error', () => {
  it.each([
    ['type A = 1;\nexport default () => {\n  throw new Error("No rows");\n}', 'No rows (line 3)'],
    [
      'export default async (d) => {\n  await 1;\n  return d.a;\n}',
      "TypeError: cannot read property 'a' of null (line 3)",
    ],
    ['export default () => {\n  return 1 +;\n}', 'SyntaxError: Unexpected token (line 2)'],
    [
      'export default (d: Row[]): Row[] =>\n  d.map((row) => ({\n    a: 1 +,\n  }))',
      'SyntaxError: Unexpected token (line 3)',
    ],
    ['export default () => { throw { code: 7 } }', '{"code":7}'],
    [
      'export default () => new Promise(() => {})',
      'It awaits a promise that nothing will ever settle.',
    ],
    [
      'export const a = 1',
      'The code needs a default export that is a function: export default (data) => …',
    ],
    [
      'import fs from "fs";\nexport default () => fs',
      'Code runs in a sandbox and cannot import "fs" (line 1)',
    ],
    ['export default () => { const a = []; a.push(a); return a }', 'TypeError: circular reference'],
  ])('in %j says %j', async (source, message) => expect(await errorOf(run(source))).toBe(message));
});

describe('the sandbox', () => {
  it('has nothing of the host, even by way of a function that the host gave it', async () => {
    const names = 'fetch process XMLHttpRequest WebSocket indexedDB setTimeout std os'.split(' ');
    const code = `const global = Math.random.constructor('return this')();
      return [global === globalThis, ${JSON.stringify(names)}.filter((name) => name in global)]`;
    expect(await body(code)).toEqual([true, []]);
  });

  it('keeps nothing from one job to the next', async () => {
    await body('globalThis.left = 1; Object.prototype.behind = 2');
    expect(await body('return [typeof left, typeof {}.behind]')).toEqual([
      'undefined',
      'undefined',
    ]);
  });

  it.each([
    ['eats memory', 'const a = []; for (;;) a.push(new Uint8Array(1e6))', /more than the 256 MB/],
    ['asks for too much at once', 'new Uint8Array(1e9)', /more than the 256 MB/],
    ['recurses without end', 'const f = () => f() + 1; f()', /stack overflow|too deeply/],
    ['parses endless nesting', 'JSON.parse("[".repeat(1e6))', /stack overflow|too deeply/],
  ])('stops code that %s, and runs the next job', async (_, code, message) => {
    expect(await errorOf(body(code))).toMatch(message);
    expect(await body('return 1')).toBe(1);
  });

  it.each([30, 100, 235])(
    'lets code use %i MB, and does not hold that against the next job',
    async (size) => {
      expect(await body(`return new Uint8Array(${size} * 2 ** 20).length / 2 ** 20`)).toBe(size);
      expect(await errorOf(body('throw "mine"'))).toBe('mine');
    },
  );
});
