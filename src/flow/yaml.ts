import { isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from 'yaml';
import { messageOf } from './errors.ts';
import type { Json, Path } from './json.ts';

export const MAX_DEPTH = 100;

export interface SyntaxFault {
  line: number;
  /** The innermost value that could be made out around the fault. */
  path: Path;
  cause: string;
}

export interface ParsedYaml {
  /** With faults, as much as could be read. */
  value: Json;
  faults: SyntaxFault[];
  /** The line of the value at this path, or of the nearest value around it. */
  lineOf(path: Path): number;
}

/** Reads YAML, and so JSON, into plain JSON values, and remembers where each one stood. */
export function parseYaml(text: string): ParsedYaml {
  const lineCounter = new LineCounter();
  const options = { lineCounter, prettyErrors: false, intAsBigInt: true, merge: true };
  const parsed = parseDocument(text, { ...options, schema: 'core', logLevel: 'error' });
  const lineAt = (offset: number) => Math.max(1, lineCounter.linePos(offset).line);
  const faults: SyntaxFault[] = [];
  const fault = (offset: number, cause: string) =>
    faults.push({ line: lineAt(offset), path: pathAt(parsed.contents, offset), cause });

  // Later errors mostly follow from the first.
  for (const { pos, code, message } of parsed.errors.slice(0, 1)) {
    fault(
      pos[0],
      code === 'MULTIPLE_DOCS' ? 'A file holds one flow, but a second starts here' : message,
    );
  }

  let value: Json = null;
  try {
    visit(parsed, {
      Node(_, node, ancestors) {
        const offset = node.range?.[0] ?? 0;
        const loops = isAlias(node) && ancestors.some((outer) => outer === node.resolve(parsed));
        if (loops || ancestors.length > 2 * MAX_DEPTH) {
          fault(offset, `Values are nested more than ${MAX_DEPTH} deep`);
          return visit.BREAK;
        }
        if (!isScalar(node)) return undefined;
        if (typeof node.value === 'number' && !Number.isFinite(node.value)) {
          fault(
            offset,
            `${node.source ?? ''} is not a number that JSON can hold. Put it in quotes`,
          );
        }
        if (typeof node.value === 'bigint') {
          // A long id keeps its digits.
          const number = Number(node.value);
          node.value = Number.isSafeInteger(number) ? number : String(node.value);
        }
        return undefined;
      },
    });
    value = JSON.parse(JSON.stringify(parsed.toJS() ?? null)) as Json;
  } catch (error) {
    if (faults.length === 0) fault(0, messageOf(error));
  }

  return { value, faults, lineOf: (path) => lineAt(offsetOf(parsed.contents, path)) };
}

function childrenOf(node: unknown): { key: string | number; start: number; node: unknown }[] {
  const startOf = (inner: unknown) => (isNode(inner) ? (inner.range?.[0] ?? 0) : 0);
  if (isSeq(node))
    return node.items.map((item, key) => ({ key, start: startOf(item), node: item }));
  if (!isMap(node)) return [];
  return node.items.map(({ key, value }) => ({
    key: isScalar(key) ? String(key.value) : '',
    start: startOf(key),
    node: value,
  }));
}

function offsetOf(root: unknown, path: Path): number {
  let place = { node: root, start: 0 };
  for (const key of path) {
    const inner = childrenOf(place.node).find((child) => child.key === key);
    if (!inner) break;
    place = inner;
  }
  return place.start;
}

function pathAt(root: unknown, offset: number, depth = 2): Path {
  const inner = childrenOf(root).findLast(({ start }) => start <= offset);
  return inner && depth > 0 ? [inner.key, ...pathAt(inner.node, offset, depth - 1)] : [];
}
