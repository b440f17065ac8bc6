import { isObject, own, typeName, type Json, type Path } from './json.ts';
import { didYouMean } from './suggest.ts';

const SEGMENT = /\.([^.[\]]+)|\[(\d+)\]|\[("(?:[^"\\]|\\["\\])*")\]|\['([^']*)'\]/y;

/** Reads `$`, `$.a[0]` or `$["k"]`. Text with no leading `$` is one key. Undefined if malformed. */
export function parsePath(text: string): Path | undefined {
  if (text === '') return [];
  if (!text.startsWith('$')) return [text];
  const path: (string | number)[] = [];
  SEGMENT.lastIndex = 1;
  while (SEGMENT.lastIndex < text.length) {
    const match = SEGMENT.exec(text);
    if (!match) return undefined;
    const [, name, index, quoted, singleQuoted] = match;
    if (index !== undefined) path.push(Number(index));
    else path.push(name ?? singleQuoted ?? (quoted ?? '').slice(1, -1).replace(/\\(.)/g, '$1'));
  }
  return path;
}

/** `where[0].field` */
export function formatPath(path: Path): string {
  return path
    .map((key, at) => (typeof key === 'number' ? `[${key}]` : at === 0 ? key : `.${key}`))
    .join('');
}

function child(value: Json | undefined, key: string | number): Json | undefined {
  if (Array.isArray(value)) return /^\d+$/.test(String(key)) ? value[Number(key)] : undefined;
  return isObject(value) ? own(value, String(key)) : undefined;
}

export function valueAt(value: Json | undefined, path: Path): Json | undefined {
  return path.reduce(child, value);
}

/** `body.id` is one key, although whoever writes it nearly always means `$.body.id`. */
function asLongPath(root: Json, [key, ...rest]: Path): string {
  if (typeof key !== 'string' || rest.length > 0) return '';
  const meant = parsePath(`$.${key}`) ?? [];
  const isLikely = meant.length > 1 && valueAt(root, meant.slice(0, 1)) !== undefined;
  return isLikely ? ` Without a leading "$" a path is one key. Did you mean "$.${key}"?` : '';
}

/** Any path into null is null. Any other path that leads nowhere is an error that names `owner`. */
export function follow(root: Json, path: Path, owner: string): Json {
  if (root === null) return null;
  let value: Json = root;
  for (const [depth, key] of path.entries()) {
    const next = child(value, key);
    if (next === undefined) {
      const hint = isObject(value)
        ? asLongPath(value, path) || didYouMean(String(key), Object.keys(value))
        : ` What is there is ${Array.isArray(value) ? `a list of ${value.length}` : typeName(value)}.`;
      throw new Error(`${owner} has no "${formatPath(path.slice(0, depth + 1))}".${hint}`);
    }
    value = next;
  }
  return value;
}
