import { isAlias, isCollection, isScalar, Scalar, visit, type Document, type Node } from 'yaml';
import { keepDigits, slipIn } from './yaml-slips.ts';

const MAX_DEPTH = 100;
/** The characters that aliases may add to a file. A few lines of them can stand for gigabytes. */
const MAX_REPEATED = 4_000_000;

export const TOO_DEEP = `Values are nested more than ${MAX_DEPTH} deep`;

/**
 * Makes a document safe to turn into JSON. What YAML allows, but would not become the value that
 * its author meant, is reported and replaced by null. What only may be a slip gets a caution.
 */
export function makePlain(
  document: Document,
  isJson: boolean,
  report: (offset: number, cause: string) => void,
  caution: (offset: number, cause: string) => void,
) {
  const anchors = new Map<string, Node>();
  /** For each anchored node, its length with the aliases in it written out. */
  const lengths = new Map<unknown, number>();
  let repeated = 0;

  function aliasFault(name: string, ancestors: readonly unknown[]): string | undefined {
    const target = anchors.get(name);
    if (!target) return `No &${name} comes before *${name}. If it is text, put it in quotes`;
    if (ancestors.includes(target)) return `*${name} is inside the value that it repeats`;
    const length = lengths.get(target) ?? 0;
    for (const outer of ancestors) {
      const before = lengths.get(outer);
      if (before !== undefined) lengths.set(outer, before + length);
    }
    repeated += length;
    return repeated > MAX_REPEATED
      ? 'Its aliases repeat too much. Use a step or a variable for the value'
      : undefined;
  }

  const keys = new Map<unknown, Set<unknown>>();
  function isRepeated({ value }: Scalar, map: unknown): boolean {
    const seen = keys.get(map) ?? new Set();
    keys.set(map, seen);
    return seen.size === seen.add(value).size;
  }

  visit(document, {
    Node(place, node, ancestors) {
      const [start = 0, end = 0] = node.range ?? [];
      const cause = isAlias(node)
        ? aliasFault(node.source, ancestors)
        : (valueFault(node, place === 'key', ancestors) ??
          (isJson ? bareWordFault(node) : undefined));
      if (cause !== undefined) {
        report(start, cause);
        return new Scalar(null);
      }
      if (node.anchor !== undefined) {
        anchors.set(node.anchor, node);
        lengths.set(node, end - start);
      }
      if (isScalar(node)) {
        keepDigits(node, place === 'key');
        if (place === 'key' && isRepeated(node, ancestors.at(-2)))
          report(start, `Map keys must be unique, but "${String(node.value)}" is there twice`);
        const slip = slipIn(node, place === 'key', ancestors.at(-1));
        if (slip !== undefined) caution(start, slip);
      }
      return undefined;
    },
  });
}

function valueFault(node: Node, isKey: boolean, ancestors: readonly unknown[]): string | undefined {
  if (isScalar(node) && typeof node.value === 'number' && !Number.isFinite(node.value)) {
    return `${node.source ?? ''} is not a number that JSON can hold. Put it in quotes`;
  }
  if (!isCollection(node)) return undefined;
  if (isKey) return 'Text that starts with {{ or [ must be in quotes';
  return ancestors.filter(isCollection).length >= MAX_DEPTH ? TOO_DEEP : undefined;
}

/** In a JSON file, YAML would take NaN for text, and a comment for a part of the next key. */
function bareWordFault(node: Node): string | undefined {
  if (!isScalar(node) || node.type !== 'PLAIN' || typeof node.value !== 'string') return undefined;
  if (/^[“”„]/.test(node.value)) return 'It has curly quotes. Type straight ones in their place';
  if (/\/[/*]/.test(node.value)) return 'JSON has no comments';
  return `${node.value.slice(0, 40)} is not a JSON value. If it is text, put it in quotes`;
}
