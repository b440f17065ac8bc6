import { compile } from './compile.ts';
import type { ThreadJob } from './protocol.ts';

export const SOURCE_NAME = 'source';

/**
 * The user's code as an async function from its data to its result. It starts on the first line,
 * so that the line numbers in errors are the user's own.
 */
export function wrap({ kind, source }: ThreadJob): string {
  if (kind === 'expression')
    return `(async function () { with (arguments[0]) return (${source}\n) })`;
  return `((load) => async (data) => { const exports = {}; await load(exports); \
if (typeof exports.default === 'function') return exports.default(data); \
throw 'The code needs a default export that is a function: export default (data) => …'; \
})(async (exports) => { ${compile(source)}\n})`;
}

/**
 * Runs inside QuickJS: gives the code its console, calls it, and answers with text. QuickJS seeds
 * its own `Math.random` from the clock, so jobs of the same millisecond would draw the same numbers.
 */
export const HARNESS = `(async (main, json, log, random) => {
  Math.random = random;
  const { parse, stringify } = JSON;
  const plain = (key, value) =>
    value instanceof Map ? Object.fromEntries(value) : value instanceof Set ? [...value] : value;
  const show = (value) => {
    if (typeof value !== 'object' || value instanceof Error) return String(value);
    try { return stringify(value, plain); } catch { return String(value); }
  };
  const write = (...values) => log(values.map(show).join(' '));
  globalThis.console = { log: write, info: write, warn: write, error: write, debug: write };
  globalThis.require = (name) => {
    throw new Error('Code runs in a sandbox and cannot import "' + name + '"');
  };
  try {
    return stringify(await main(parse(json)), plain) ?? 'null';
  } catch (error) {
    throw error instanceof Error || error === null ? error : show(error);
  }
})`;
