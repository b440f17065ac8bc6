import { transform } from 'sucrase';
import { messageOf } from '../../flow/errors.ts';

/** The rest of an arrow function's head, from the end of its parameters. */
const ARROW = /^(:[^]*?)?=>\s*/;

const toScript = (source: string) =>
  transform(source, { transforms: ['typescript', 'imports'], disableESTransforms: true }).code;

/** Turns a TypeScript module into JavaScript that fills in `exports`. Each line keeps its number. */
export function compile(source: string): string {
  try {
    return toScript(source);
  } catch (cause) {
    const message = messageOf(innermostError(source, cause));
    throw new SyntaxError(message.replace(/\((\d+):\d+\)$/, '(line $1)'), { cause });
  }
}

/**
 * Sucrase blames the head of an arrow function for any mistake in its body. So the body is parsed
 * again, on the same lines, as that of a plain function.
 */
function innermostError(source: string, error: unknown): unknown {
  const { pos = 0 } = error as { pos?: number };
  const head = source.slice(0, pos).trimEnd().endsWith(')') && ARROW.exec(source.slice(pos));
  if (!head) return error;
  const start = pos + head[0].length;
  const opening = source[start] === '{' ? 'async function f() ' : 'async function f() { 0, ';
  const body = source.slice(0, start).replace(/[^\n]/g, '') + opening + source.slice(start);
  try {
    toScript(body);
    return error;
  } catch (inner) {
    return innermostError(body, inner);
  }
}
