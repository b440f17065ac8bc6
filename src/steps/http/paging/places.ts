import { isObject, own, withKey, type Json, type Path } from '../../../flow/json.ts';
import { parsePath, valueAt } from '../../../flow/path.ts';

/* Places in JSON, as people write them in a request's form: `meta.next`, `$.data[0]`. */

export function pathIn(root: Json | undefined, text: string): Path {
  // Such as "@odata.nextLink".
  if (isObject(root) && own(root, text) !== undefined) return [text];
  const start = /^\$($|[.[])/.test(text) ? '' : text.startsWith('[') ? '$' : '$.';
  return parsePath(start + text) ?? [text];
}

/** `[-1]` is the last item of a list, whose id is the cursor of some APIs. */
export function lookUp(root: Json | undefined, text: string): Json | undefined {
  const [, before, after = ''] = /^(.*?)\[-1\]\.?(.*)$/s.exec(text) ?? [];
  if (before === undefined) return text === '' ? root : valueAt(root, pathIn(root, text));
  const list = lookUp(root, before);
  return Array.isArray(list) ? (list.length === 0 ? null : lookUp(list.at(-1), after)) : undefined;
}

/** A copy with a value at a path. Objects that are missing on the way are made. */
export function withValueAt(root: Json | undefined, [key, ...rest]: Path, value: Json): Json {
  if (key === undefined) return value;
  const inner = withValueAt(valueAt(root, [key]), rest, value);
  if (Array.isArray(root) && Number(key) < root.length) return root.with(Number(key), inner);
  if (root === undefined || root === null || isObject(root)) return withKey(root, `${key}`, inner);
  throw new Error(`The body has no place for "${key}": what should hold it is not an object.`);
}

const DEEPEST = 5;

export interface Member {
  path: string[];
  key: string;
  value: Json;
}

/** The members of an object and of the objects in it, the nearest first. Lists are not entered. */
export function membersOf(root: Json): Member[] {
  const members: Member[] = [{ path: [], key: '', value: root }];
  for (const { path, value: object } of members) {
    if (!isObject(object) || path.length === DEEPEST) continue;
    for (const [key, value] of Object.entries(object))
      members.push({ path: [...path, key], key, value });
  }
  return members;
}
