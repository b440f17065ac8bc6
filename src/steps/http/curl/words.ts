/* Splits a command into words as a shell would, but runs nothing and fills nothing in. */

export interface Words {
  words: string[];
  /** What a shell would have replaced, as it is written: `$TOKEN`, `$(…)`, `%KEY%`. */
  unexpanded: string[];
  /** A pipe, a redirection or another command follows. */
  hasMore: boolean;
}

const unclosed = () => new Error('A quote in the command is never closed. Copy all of it.');

const ESCAPES = new Map(
  Object.entries({ a: '\x07', b: '\b', e: '\x1b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' }),
);
const ESCAPE =
  /((?:\\x[\da-fA-F]{1,2}|\\[0-7]{1,3})+)|\\(?:u([\da-fA-F]{1,4})|U(000[\da-fA-F]{5})|(.))/gs;

/** Escaped bytes are UTF-8 if they can be. Firefox writes Latin-1 characters that way. */
function fromEscapedBytes(escapes: string): string {
  const codes = escapes.split('\\').slice(1);
  const bytes = codes.map((code) =>
    code[0] === 'x' ? parseInt(code.slice(1), 16) : parseInt(code, 8),
  );
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(Uint8Array.from(bytes));
  } catch {
    return bytes.map((byte) => String.fromCharCode(byte)).join('');
  }
}

/** What stands in `$'…'`. */
const fromAnsiC = (text: string) =>
  text.replace(ESCAPE, (all, bytes?: string, short?: string, long?: string, other: string = '') => {
    const point = short ?? long;
    if (bytes !== undefined) return fromEscapedBytes(bytes);
    if (point !== undefined) return String.fromCodePoint(parseInt(point, 16));
    return ESCAPES.get(other) ?? ('\\\'"?'.includes(other) ? other : all);
  });

const EXPANSION = /\$\((?:[^()]|\([^()]*\))*\)|`[^`]*`|\$\{\w+[^{}]*\}|\$(?:env:)?[A-Za-z_]\w*/;
const IN_DOUBLE_QUOTES = new RegExp(`\\\\([$\`"\\\\\\n])|${EXPANSION.source}`, 'g');
const PIECE = new RegExp(
  [
    // A box of one line has turned the line break after a backslash into a space.
    /(?<joint>\\\n)|(?<gap>[ \t\u00a0]+(?:[\\`][ \t]*\n|\\(?=\s|$))?|\n\s*(?=-))/,
    /(?<end>[\n|;]|&&|(?<=\s)(?:&|\d?>|<<|#))/,
    /\$'(?<ansi>(?:[^'\\]|\\.)*)'|'(?<single>[^']*)'|"(?<double>(?:[^"\\]|\\.)*)"/,
    /\\(?<escaped>.)/,
    new RegExp(`(?<expansion>${EXPANSION.source})`),
    /(?<plain>[^'"])/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'sy',
);

function bashWords(command: string): Words {
  const words: string[] = [];
  const unexpanded: string[] = [];
  const keep = (expansion: string) => {
    unexpanded.push(
      /^(\$\(|`)/.test(expansion) ? '$(…)' : expansion.replace(/(?<=^\$\{\w+)\W.*/s, '}'),
    );
    return expansion;
  };
  const unquote = (text: string) =>
    text.replace(
      IN_DOUBLE_QUOTES,
      (all, escaped?: string) => escaped?.replace('\n', '') ?? keep(all),
    );

  let isInWord = false;
  for (PIECE.lastIndex = 0; PIECE.lastIndex < command.length;) {
    const piece: Partial<Record<string, string>> | undefined = PIECE.exec(command)?.groups;
    if (!piece) throw unclosed();
    const { joint, gap, end, ansi, single, double, escaped, expansion, plain } = piece;
    if (end)
      return {
        words,
        unexpanded,
        hasMore: end !== '#' && command.slice(PIECE.lastIndex).trim() !== '',
      };
    if (gap) isInWord = false;
    if (gap ?? joint) continue;
    const text =
      single ??
      escaped ??
      plain ??
      (expansion ? keep(expansion) : ansi === undefined ? unquote(double ?? '') : fromAnsiC(ansi));
    words.push((isInWord ? (words.pop() ?? '') : '') + text);
    isInWord = true;
  }
  return { words, unexpanded, hasMore: false };
}

/** Windows reads a command twice: cmd takes the carets, and then the program takes the quotes. */
function cmdWords(command: string): Words {
  const unexpanded = command.match(/%[A-Za-z_]\w{2,}%/g) ?? [];
  const [own = ''] = /^(?:\^\n\n|\^.|"[^"\n]*"|[^|&>\n])*/s.exec(command) ?? [];
  const line = own.replace(
    /\^\n(\n?)|\^(.)|"[^"\n]*"/gs,
    (all, newline?: string, escaped?: string) => newline ?? escaped ?? all,
  );
  // Browsers, which alone put carets before quotes, double every backslash.
  const escape = command.includes('^"') ? /\\([\\"])|"/g : /\\("|\\(?=\\*"))|"/g;
  const words: string[] = line.match(/(?:\\[\\"]|"(?:\\.|[^"\\])*"|[^\s"])+|"/gs) ?? [];
  if (words.includes('"')) throw unclosed();
  return {
    words: words.map((word) => word.replace(escape, '$1')),
    unexpanded,
    hasMore: command.slice(own.length).trim() !== '',
  };
}

/** What bash would quote, or else a caret as only a command for cmd has it. */
const QUOTED = /\^["\n]|\\.|\$'(?:\\.|[^'\\])*'|'[^']*'|"(?:\\.|[^"\\])*"/gs;

export function wordsOf(text: string): Words {
  const command = text
    .replaceAll('\r\n', '\n')
    .replace(/\n```\s*$/, '')
    .trim();
  const isCmd = [...command.matchAll(QUOTED)].some(([text]) => text.startsWith('^'));
  return isCmd ? cmdWords(command) : bashWords(command);
}
