import * as Y from 'yjs';
import { isObject, sameJson, type Json, type JsonObject, type Path } from '../flow/json.ts';
import { referenceKind } from '../flow/references.ts';
import { gatheredIn, gatheredSlot, shareOut, texts } from './gathered-lists.ts';
import { sharedEnds, writeText } from './text-edit.ts';

/*
 * JSON kept so that concurrent edits merge.
 *
 * An object is a Y.Map with a slot for each path through it, however deep. Of two nested types
 * created at once under one key Yjs keeps only one, so nesting maps would lose the first header
 * that each of two people adds. In a slot, a list is a Y.Array and prose is a Y.Text. Anything else
 * is one string of JSON that merges whole: two new names must give one of them, not a mix.
 */

type Node = string | Y.Text | Y.Array<unknown> | Y.Map<unknown>;

export interface Merging {
  /** Whether the string at a path merges per character. */
  isProse: (path: Path) => boolean;
  /** Whether two people may well begin the list at a path at once: see gathered-lists.ts. */
  isGathered?: (path: Path) => boolean;
}

const valueSlot = (keys: Path) => JSON.stringify(keys);
/** A Y.Map has no order, and order shows: in the columns of a table, and in a version's hash. */
const orderSlot = (keys: Path) => JSON.stringify([...keys, null]);
/** Above this many characters a field is data, not something people edit side by side. */
const LARGEST_MERGED = 16 * 1024;

/** Never throws: whatever a peer may have put there reads as some value. */
export function readJson(node: unknown): Json {
  if (node instanceof Y.Text) return node.toJSON();
  if (node instanceof Y.Array) return node.map(readJson);
  if (node instanceof Y.Map) return readObject(node);
  try {
    return typeof node === 'string' ? (JSON.parse(node) as Json) : null;
  } catch {
    return null;
  }
}

type Tree = Map<string, Tree>;

export function readObject(map: Y.Map<unknown>): JsonObject {
  const root: Tree = new Map();
  for (const slot of map.keys()) {
    let tree = root;
    for (const key of textsIn(readJson(slot))) {
      const inner: Tree = tree.get(key) ?? new Map<string, Tree>();
      tree.set(key, inner);
      tree = inner;
    }
  }

  const gathered = gatheredIn(map);

  function objectAt(keys: string[], tree: Tree): JsonObject {
    const order = new Set([
      ...textsIn(readJson(map.get(orderSlot(keys)))),
      ...[...tree.keys()].sort(),
    ]);
    const entries = [...order].flatMap((key) => {
      const [path, inner] = [[...keys, key], tree.get(key)];
      if (!inner) return [];
      // A value hides any keys that someone added beneath it at the same time.
      const node = map.get(valueSlot(path));
      const lists = gathered.get(valueSlot(path))?.flatMap((slot) => readJson(map.get(slot)));
      const value = node === undefined ? (lists ?? objectAt(path, inner)) : readJson(node);
      return [[key, value] as const];
    });
    return Object.fromEntries(entries);
  }
  return objectAt([], root);
}

const textsIn = (list: Json) =>
  Array.isArray(list) ? list.filter((item) => typeof item === 'string') : [];

/** The node that holds the value at some keys of an object. */
export function nodeAt(map: Y.Map<unknown>, keys: Path): unknown {
  return map.get(valueSlot(keys));
}

const isLarge = (value: Json, path: Path) =>
  path.length > 1 && JSON.stringify(value).length > LARGEST_MERGED;

/** Makes a map hold `value`, touching only what differs. `base` is the map's own path. */
export function writeObject(
  map: Y.Map<unknown>,
  value: JsonObject,
  merging: Merging,
  base: Path = [],
) {
  const stale = new Set(map.keys());
  const put = (slot: string, item: Json, path: Path) => {
    stale.delete(slot);
    write(map.get(slot), item, merging, path, (node) => map.set(slot, node));
  };
  const gathered = gatheredIn(map);
  // Nobody else can have begun a list in an object that is only now being written.
  const author = map.size > 0 ? map.doc?.clientID : undefined;

  function putList(keys: string[], list: Json[], path: Path) {
    const plain = valueSlot(keys);
    const mayBegin = author !== undefined && merging.isGathered?.(path);
    const slots = map.has(plain)
      ? [plain]
      : (gathered.get(plain) ?? [mayBegin ? gatheredSlot(keys, author) : plain]);
    const parts = shareOut(
      list,
      slots.map((slot) => [readJson(map.get(slot) ?? '[]')].flat()),
    );
    slots.forEach((slot, at) => put(slot, parts[at] ?? [], path));
  }

  function spread(object: JsonObject, keys: string[]) {
    const order = Object.keys(object);
    // An empty object has nothing else to show that it exists.
    if (order.length === 0 || !sameJson(order, order.toSorted())) {
      const slot = orderSlot(keys);
      stale.delete(slot);
      if (map.get(slot) !== JSON.stringify(order)) map.set(slot, JSON.stringify(order));
    }
    for (const [key, item] of Object.entries(object)) {
      const path = [...base, ...keys, key];
      if (isObject(item) && !referenceKind(item) && !isLarge(item, path))
        spread(item, [...keys, key]);
      else if (Array.isArray(item)) putList([...keys, key], item, path);
      else put(valueSlot([...keys, key]), item, path);
    }
  }

  spread(value, []);
  for (const slot of stale) map.delete(slot);
}

const SCRIPTS = ['$expr', '$template'];

function write(
  node: unknown,
  value: Json,
  merging: Merging,
  path: Path,
  replace: (node: Node) => void,
) {
  const fresh = <T extends Node>(empty: T) => (replace(empty), empty);
  const kind = referenceKind(value);

  if (
    typeof value === 'string' &&
    (SCRIPTS.includes(String(path.at(-1))) || merging.isProse(path))
  ) {
    writeText(node instanceof Y.Text ? node : fresh(new Y.Text()), value);
  } else if (Array.isArray(value) && !isLarge(value, path)) {
    writeList(node instanceof Y.Array ? node : fresh(new Y.Array()), value, merging, path);
  } else if (isObject(value) && (!kind || SCRIPTS.includes(kind)) && !isLarge(value, path)) {
    // An expression and a plain object must not merge into something that is half of each.
    const isAlike = node instanceof Y.Map && referenceKind(readObject(node)) === kind;
    writeObject(isAlike ? node : fresh(new Y.Map()), value, merging, path);
  } else if (node !== JSON.stringify(value)) {
    replace(JSON.stringify(value));
  }
}

function writeList(list: Y.Array<unknown>, value: Json[], merging: Merging, path: Path) {
  const [start, end] = sharedEnds(texts(list.map(readJson)), texts(value));
  const kept = Math.min(list.length, value.length) - end;
  list.delete(kept, list.length - end - kept);
  for (const [offset, item] of value.slice(start, value.length - end).entries()) {
    const at = start + offset;
    write(at < kept ? list.get(at) : undefined, item, merging, [...path, at], (node) => {
      if (at < kept) list.delete(at);
      list.insert(at, [node]);
    });
  }
}
