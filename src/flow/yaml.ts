import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, type ErrorCode } from 'yaml';
import { messageOf } from './errors.ts';
import { toJson, type Json, type Path } from './json.ts';
import { makePlain, TOO_DEEP } from './plain-yaml.ts';

export interface SyntaxFault {
  line: number;
  /** The innermost value that could be made out around the fault. */
  path: Path;
  cause: string;
}

export interface ParsedYaml {
  /** With a fault, as much as could be read. */
  value: Json;
  /** The first one: later ones mostly follow from it. */
  fault: SyntaxFault | undefined;
  /** Where valid YAML may well not say what was meant. Only the first few. */
  cautions: string[];
  /** The line of the value at this path, or of the nearest value around it. */
  lineOf(path: Path): number;
}

const MAX_CAUTIONS = 10;

const CAUSES: Partial<Record<ErrorCode, string>> = {
  MULTIPLE_DOCS: 'A file holds one flow, but a second starts here',
  RESOURCE_EXHAUSTION: TOO_DEEP,
  // Only a warning to YAML, which would drop the first word of `!steps.a.done || input.force`.
  TAG_RESOLVE_FAILED: 'Text that starts with ! must be in quotes',
};

/** What comes along when a flow is copied from a web page. The parser's own words would not help. */
const PASTED: [RegExp, string][] = [
  [/^\s*```/, 'Remove the ``` lines around it'],
  [/^\s*\/[/*]/, 'A comment starts with #, and JSON has none'],
  [/(?:^\s*|[:,{[-]\s*)[“”„‘]/, 'This line has curly quotes. Type straight ones in their place'],
  [/^ *\u00a0|[:-]\u00a0/, 'This line has a no-break space. Type a plain space in its place'],
];

/** Reads YAML, and so JSON, into plain JSON values, and remembers where each one stood. */
export function parseYaml(text: string): ParsedYaml {
  const lineCounter = new LineCounter();
  const options = { lineCounter, prettyErrors: false, intAsBigInt: true, merge: true };
  const parsed = parseDocument(text, {
    ...options,
    schema: 'core',
    resolveKnownTags: false,
    // Its own check compares every key with every other.
    uniqueKeys: false,
    logLevel: 'error',
  });
  const lineAt = (offset: number) => Math.max(1, lineCounter.linePos(offset).line);
  let fault: SyntaxFault | undefined;
  const report = (offset: number, cause: string) => {
    fault ??= { line: lineAt(offset), path: pathAt(parsed.contents, offset), cause };
  };

  const [first] = [
    ...parsed.warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED'),
    ...parsed.errors,
  ].sort((a, b) => a.pos[0] - b.pos[0]);
  if (first) {
    const line = text.split('\n')[lineAt(first.pos[0]) - 1] ?? '';
    const pasted = PASTED.find(([pattern]) => pattern.test(line))?.[1];
    report(first.pos[0], pasted ?? CAUSES[first.code] ?? first.message);
  }

  const cautions: string[] = [];
  const caution = (offset: number, cause: string) => {
    if (cautions.length < MAX_CAUTIONS) cautions.push(`Line ${lineAt(offset)}: ${cause}.`);
  };
  let value: Json = null;
  try {
    makePlain(parsed, /^\s*\{\s*["“”„]/.test(text), report, caution);
    value = toJson(parsed.toJS({ maxAliasCount: -1 }));
  } catch (error) {
    report(0, messageOf(error));
  }

  return { value, fault, cautions, lineOf: (path) => lineAt(offsetOf(parsed.contents, path)) };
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
