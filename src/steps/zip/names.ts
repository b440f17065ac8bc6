/** File systems take 255 bytes, of which a number and an extension may need some. */
const LONGEST_STEM = 200;
const RESERVED = /^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))/i;

function split(name: string): [stem: string, extension: string] {
  const at = name.search(/(?<=[^/])\.\w{1,16}$/);
  return at < 0 ? [name, ''] : [name.slice(0, at), name.slice(at)];
}

function safePart(part: string): string {
  const [stem, extension] = split(part.replace(/[<>:"|?*\p{Cc}\u202a-\u202e]|[. ]$/gu, '_'));
  const { read } = new TextEncoder().encodeInto(stem, new Uint8Array(LONGEST_STEM));
  return (stem.slice(0, read) + extension).replace(RESERVED, '_');
}

/** A relative path that leads nowhere but down, and that Windows, macOS and Linux all take. */
export function safePath(name: string): string {
  const parts = name.replace(/^[a-z]:(?=[/\\])/i, '').split(/[/\\]/);
  const kept = parts.filter((part) => !/^\.{0,2}$/.test(part));
  return kept.map(safePart).join('/').normalize() || 'file';
}

/** Numbers the names that repeat in any case, or that are a folder's, and logs each change. */
export function safeNames(names: string[], log: (line: string) => void): string[] {
  const paths = names.map(safePath);
  const folders = (path: string) =>
    [...path.matchAll(/\//g)].slice(0, 100).map(({ index }) => path.slice(0, index));
  /** With the number to try next for each. */
  const taken = new Map(paths.flatMap((path) => folders(path.toLowerCase())).map((at) => [at, 2]));
  return paths.map((path, at) => {
    const [stem, extension] = split(path);
    let number = taken.get(path.toLowerCase()) ?? 2;
    let name = path;
    while (taken.has(name.toLowerCase())) name = `${stem}-${number++}${extension}`;
    taken.set(name.toLowerCase(), 2).set(path.toLowerCase(), number);
    if (name !== names[at]?.normalize()) log(`${JSON.stringify(names[at])} is now "${name}".`);
    return name;
  });
}

/** Goes through the pattern once, keeping every place in the name that it can have reached. */
function fitsGlob(name: string, glob: string): boolean {
  let reached = Array.from({ length: name.length + 1 }, (_, at) => at === 0);
  for (const part of glob.match(/\*\*\/?|[^]/g) ?? []) {
    let open = false;
    reached = reached.map((here, at, before) => {
      const last = name[at - 1];
      if (!part.startsWith('*'))
        return before[at - 1] === true && (part === '?' ? last !== '/' : part === last);
      open = here || (open && (part !== '*' || last !== '/'));
      return part === '**/' ? here || (open && last === '/') : open;
    });
  }
  return reached.at(-1) === true;
}

/** Patterns are separated by commas, and ignore case. One without a `/` fits in any folder. */
export function fitsPattern(path: string, pattern: string): boolean {
  return pattern
    .normalize()
    .toLowerCase()
    .split(',')
    .map((glob) => glob.trim().replace(/\/$/, '/**'))
    .some((glob) => fitsGlob(path.toLowerCase(), glob.includes('/') ? glob : `**/${glob}`));
}
