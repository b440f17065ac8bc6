import { isObject, own, typeName, withKey, type Json, type Path } from '../../flow/json.ts';
import { formatPath, parsePath, valueAt } from '../../flow/path.ts';
import { didYouMean } from '../../flow/suggest.ts';
import { isTableHandle } from '../../tables/handle.ts';
import { counted } from '../../tables/wording.ts';

const MAX_DEPTH = 100;

interface Edits {
  data?: unknown;
  fields?: { name: string; value?: unknown }[];
  remove?: string[];
  keep?: string[];
}

/** A field of that very name wins, as it does among a table's columns. */
function pathOf(name: string, object: Json): Path {
  if (isObject(object) && Object.hasOwn(object, name)) return [name];
  const path = parsePath(
    /^\$[.[]/.test(name) ? name : `$${name.startsWith('[') ? '' : '.'}${name}`,
  );
  if (path && path.length > MAX_DEPTH)
    throw new Error(`A field's name may lead at most ${MAX_DEPTH} levels deep.`);
  // Names such as "No." and "Weight [kg]" are no paths.
  return path ?? [name];
}

/** A copy with the value at a path set, or without it if that is undefined. */
function withValue(whole: Json | undefined, path: Path, value: Json | undefined, depth = 0): Json {
  const key = path[depth] ?? '';
  const inner = (part: Json | undefined) =>
    depth === path.length - 1 ? value : withValue(part, path, value, depth + 1);
  const refusal = (what: string) =>
    new Error(
      `"${formatPath(path)}" cannot be set, since "${formatPath(path.slice(0, depth))}" is ${what}. Set or remove that first.`,
    );

  const holder = whole ?? (typeof key === 'number' ? [] : {});
  if (isObject(holder)) return withKey(holder, String(key), inner(own(holder, String(key))));
  if (!Array.isArray(holder) || !/^\d+$/.test(String(key))) throw refusal(typeName(holder));
  if (Number(key) > holder.length) throw refusal(`a list of ${counted(holder.length, 'item')}`);
  const item = inner(holder[Number(key)]);
  return holder.toSpliced(Number(key), 1, ...(item === undefined ? [] : [item]));
}

/** Without what the paths do not lead to. A list keeps the order of the items that stay. */
function only(whole: Json, paths: Path[]): Json {
  if (typeof whole !== 'object' || whole === null || paths.some((path) => path.length === 0))
    return whole;
  const entries = Object.entries(whole).flatMap(([key, value]) => {
    const inside = paths.filter(([first]) => String(first) === key).map((path) => path.slice(1));
    return inside.length > 0 ? [[key, only(value, inside)] as const] : [];
  });
  return Array.isArray(whole) ? entries.map(([, value]) => value) : Object.fromEntries(entries);
}

function edited(start: Json, { fields = [], remove = [], keep = [] }: Edits, subject: string) {
  if (isTableHandle(start))
    throw new Error(`${subject} is a table. To change its rows, use /table/compute.`);
  if (!isObject(start)) throw new Error(`${subject} must be an object, but is ${typeName(start)}.`);
  const present = (names: string[]) =>
    names.map((name) => pathOf(name, start)).filter((path) => valueAt(start, path) !== undefined);

  let result: Json = start;
  // From the back, so that the removal of one item of a list does not move the next.
  const place = (path: Path) => JSON.stringify(path.map(String));
  const doomed = [...new Map(present(remove).map((path) => [place(path), path]))];
  doomed.sort(
    ([a, x], [b, y]) => y.length - x.length || b.localeCompare(a, 'en', { numeric: true }),
  );
  for (const [, path] of doomed) result = withValue(result, path, undefined);
  if (keep.length > 0) result = only(result, present(keep));
  for (const { name, value = null } of fields)
    result = withValue(result, pathOf(name, result), value as Json);
  return result;
}

/** A field may be optional, so this is no error. But a misspelt one stays in, or goes missing. */
function* notesOn(items: Json[], edits: Edits): Generator<string> {
  const [first] = items;
  if (!isObject(first)) return;
  for (const list of ['remove', 'keep'] as const) {
    for (const name of edits[list] ?? []) {
      if (items.every((item) => valueAt(item, pathOf(name, item)) === undefined))
        yield `There is no "${name}" to ${list}.${didYouMean(name, Object.keys(first))}`;
    }
  }
}

export function setFields(edits: Edits, log: (line: string) => void): Json {
  const data = (edits.data ?? {}) as Json;
  for (const note of notesOn(Array.isArray(data) ? data : [data], edits)) log(note);
  return Array.isArray(data)
    ? data.map((item, at) => edited(item, edits, `Item ${at + 1} of "data"`))
    : edited(data, edits, '"data"');
}
