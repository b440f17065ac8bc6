import * as Y from 'yjs';
import { isObject, own, sameJson, type Json, type JsonObject, type Path } from '../flow/json.ts';
import { referenceKind } from '../flow/references.ts';

/*
 * JSON kept so that concurrent edits merge. An object is a Y.Map, a list a Y.Array and prose a
 * Y.Text. Everything else is one string of JSON that merges whole: two new names must give one of
 * them, not their letters interleaved.
 */

type Node = string | Y.Text | Y.Array<unknown> | Y.Map<unknown>;

/** Whether the string at a path merges per character. */
export type IsProse = (path: Path) => boolean;

/** A Y.Map has no order, and order shows: in the columns of a table, and in a version's hash. */
const ORDER = 'order';
const slot = (key: string) => `.${key}`;
/** Above this many characters a field is data, not something people edit side by side. */
const LARGEST_MERGED = 16 * 1024;

/** Never throws: whatever a peer may have put there reads as some value. */
export function readJson(node: unknown): Json {
  if (node instanceof Y.Text) return node.toJSON();
  if (node instanceof Y.Array) return node.map(readJson);
  if (node instanceof Y.Map) {
    return Object.fromEntries(keysOf(node).map((key) => [key, readJson(node.get(slot(key)))]));
  }
  try {
    return typeof node === 'string' ? (JSON.parse(node) as Json) : null;
  } catch {
    return null;
  }
}

function keysOf(map: Y.Map<unknown>): string[] {
  const keys = [...map.keys()].filter((key) => key.startsWith('.')).map((key) => key.slice(1));
  const order = readJson(map.get(ORDER));
  const ordered = Array.isArray(order) ? order.filter((key) => typeof key === 'string') : [];
  return [...new Set([...ordered.filter((key) => map.has(slot(key))), ...keys.sort()])];
}

export function nodeAt(root: unknown, path: Path): unknown {
  return path.reduce((node, key) => {
    if (node instanceof Y.Array) return node.get(Number(key)) as unknown;
    return node instanceof Y.Map ? (node.get(slot(String(key))) as unknown) : undefined;
  }, root);
}

function shapeOf(value: Json, path: Path, isProse: IsProse): 'text' | 'list' | 'map' | 'whole' {
  if (typeof value === 'string') {
    const key = path.at(-1);
    return key === '$expr' || key === '$template' || isProse(path) ? 'text' : 'whole';
  }
  if (value === null || typeof value !== 'object') return 'whole';
  if (path.length > 1 && JSON.stringify(value).length > LARGEST_MERGED) return 'whole';
  if (Array.isArray(value)) return 'list';
  const kind = referenceKind(value);
  return !kind || kind === '$expr' || kind === '$template' ? 'map' : 'whole';
}

/** Makes an object's node hold `value`, touching only what differs. */
export function writeObject(
  map: Y.Map<unknown>,
  value: JsonObject,
  isProse: IsProse,
  path: Path = [],
) {
  for (const key of keysOf(map)) if (own(value, key) === undefined) map.delete(slot(key));
  for (const [key, item] of Object.entries(value)) {
    write(map.get(slot(key)), item, isProse, [...path, key], (node) => map.set(slot(key), node));
  }
  if (!sameJson(keysOf(map), Object.keys(value)))
    map.set(ORDER, JSON.stringify(Object.keys(value)));
}

function write(
  node: unknown,
  value: Json,
  isProse: IsProse,
  path: Path,
  replace: (node: Node) => void,
) {
  const fresh = <T extends Node>(empty: T) => (replace(empty), empty);
  const shape = shapeOf(value, path, isProse);

  if (shape === 'text' && typeof value === 'string') {
    writeText(node instanceof Y.Text ? node : fresh(new Y.Text()), value);
  } else if (shape === 'list' && Array.isArray(value)) {
    writeList(node instanceof Y.Array ? node : fresh(new Y.Array()), value, isProse, path);
  } else if (shape === 'map' && isObject(value)) {
    // An expression and a plain object must not merge into something that is half of each.
    const alike = (map: Y.Map<unknown>) =>
      ['$expr', '$template'].every((key) => map.has(slot(key)) === key in value);
    writeObject(
      node instanceof Y.Map && alike(node) ? node : fresh(new Y.Map()),
      value,
      isProse,
      path,
    );
  } else if (node !== JSON.stringify(value)) {
    replace(JSON.stringify(value));
  }
}

/** How many items two sequences share at their start, and after that at their end. */
function sharedEnds<T>(a: ArrayLike<T>, b: ArrayLike<T>): [number, number] {
  const most = Math.min(a.length, b.length);
  let start = 0;
  let end = 0;
  while (start < most && a[start] === b[start]) start++;
  while (start + end < most && a[a.length - 1 - end] === b[b.length - 1 - end]) end++;
  return [start, end];
}

function writeText(text: Y.Text, value: string) {
  const current = text.toJSON();
  if (current === value) return;
  let [start, end] = sharedEnds(current, value);
  // Yjs replaces half a surrogate pair with U+FFFD.
  if (/[\uD800-\uDBFF]/.test(current.charAt(start - 1))) start--;
  if (/[\uDC00-\uDFFF]/.test(current.charAt(current.length - end))) end--;
  text.delete(start, current.length - start - end);
  text.insert(start, value.slice(start, value.length - end));
}

function writeList(list: Y.Array<unknown>, value: Json[], isProse: IsProse, path: Path) {
  const texts = (items: Json[]) => items.map((item) => JSON.stringify(item));
  const [start, end] = sharedEnds(texts(list.map(readJson)), texts(value));
  const kept = Math.min(list.length, value.length) - end;
  list.delete(kept, list.length - end - kept);
  for (const [offset, item] of value.slice(start, value.length - end).entries()) {
    const at = start + offset;
    write(at < kept ? list.get(at) : undefined, item, isProse, [...path, at], (node) => {
      if (at < kept) list.delete(at);
      list.insert(at, [node]);
    });
  }
}
