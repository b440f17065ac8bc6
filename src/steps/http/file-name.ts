const LONGEST = 120;

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Headers come as Latin-1, but most servers write UTF-8 into them. */
function fromBytes(text: string): string {
  try {
    const bytes = Uint8Array.from(text, (character) => character.charCodeAt(0));
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return text;
  }
}

function nameIn(disposition: string): string {
  const parameters = new Map(
    Array.from(
      disposition.matchAll(/([\w*-]+)\s*=\s*(?:"((?:\\.|[^"\\])*)"|([^;]*))/g),
      ([, key = '', quoted, bare = '']) => [
        key.toLowerCase(),
        quoted?.replace(/\\(["\\])/g, '$1') ?? bare.trim(),
      ],
    ),
  );
  const extended = /^[\w-]*'[\w-]*'(.+)/.exec(parameters.get('filename*') ?? '')?.[1];
  if (extended === undefined) return decoded(fromBytes(parameters.get('filename') ?? ''));
  return fromBytes(
    extended.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))),
  );
}

/** Without folders, and without what hides a file, disguises its ending or names a device. */
function madeSafe(name: string): string {
  const plain = (name.split(/[/\\]/).at(-1) ?? '')
    .replace(/[\p{Cc}\p{Bidi_Control}]/gu, '')
    .replace(/[<>:"|?*]/g, '_')
    .replace(/^[.\s]+|(?<![.\s])[.\s]+$/g, '')
    .replace(/^(?=(con|prn|aux|nul|com\d|lpt\d)(\.|$))/i, '_');
  const characters = Array.from(plain);
  if (characters.length <= LONGEST) return plain;
  const ending = /\.\w{1,10}$/.exec(plain)?.[0] ?? '';
  return characters.slice(0, LONGEST - ending.length).join('') + ending;
}

export function fileNameOf(headers: Headers, { pathname }: URL): string {
  const offered = nameIn(headers.get('Content-Disposition') ?? '');
  return madeSafe(offered) || madeSafe(decoded(pathname)) || 'response';
}
