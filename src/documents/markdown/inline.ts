/** Marks the end of a page in Markdown that is not stored yet. */
export const PAGE_BREAK = '\f';

/** A stretch of text in one style. `\n` is a line break. */
export interface Run {
  text: string;
  bold?: boolean;
  italic?: boolean;
  struck?: boolean;
  code?: boolean;
  isRaised?: boolean;
  link?: string;
  /** The text is Markdown of our own making, such as a footnote's mark. */
  isMarkup?: boolean;
}

/** Only what could be taken for markup, so that the Markdown stays readable as plain text. */
const LOOKS_LIKE_MARKUP =
  /\\(?![\p{L}\p{N}])|`|(?<!\S )\*|\*(?! \S)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|\](?=[(:])|\[(?=\^)|<(?! )|&(?=#?\w*(?:;|$))|~/gu;

export function escapeText(text: string): string {
  // A page break is gone from the stored text, so what stands on its two sides will meet.
  const parts = text.split(PAGE_BREAK).map((part) => part.replace(LOOKS_LIKE_MARKUP, '\\$&'));
  return joined(parts, PAGE_BREAK);
}

/** Joins pieces of Markdown so that their ends make no markup together. */
function joined(parts: string[], between = ''): string {
  let last: string | undefined;
  const safe = parts.map((part) => {
    const stored = part.replaceAll(PAGE_BREAK, '');
    const seam = `${last ?? ''}${stored.charAt(0)}`;
    last = stored.at(-1) ?? last;
    if (seam === '](' || seam === ']:') return part.replace(/[(:]/, '\\$&');
    // Two code spans that touch would read as one with backticks inside.
    return seam === '``' ? ` ${part}` : part;
  });
  return safe.join(between);
}

/** Keeps the lines of a paragraph from starting a heading, list, quote, rule or table. */
export function escapeLineStarts(markdown: string): string {
  return markdown
    .replace(/^([ \t\f]*)(>|#(?=[#\f]*(?:\s|$))|[+*-](?=\s|$)|[-=:|](?=[-=:| \t\f]*$))/gm, '$1\\$2')
    .replace(/^([ \t\f]*\d[\d\f]{0,9})([.)](?:\s|$))/gm, '$1\\$2');
}

/** A number in superscript, since 10³ must not read as 103. Other text stays as it is. */
export function raised(text: string): string {
  if (!/^[\d+−, -]+$/.test(text)) return text;
  return text.replace(/[\d+−-]/g, (sign) => '⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻'.charAt('0123456789+-−'.indexOf(sign)));
}

export function mostBackticks(text: string): number {
  const runs = text.replaceAll(PAGE_BREAK, '').match(/`+/g) ?? [];
  return runs.reduce((most, { length }) => Math.max(most, length), 0);
}

/** An address as the target of a link, or undefined for one that would run code or hold data. */
function linkTarget(address: string): string | undefined {
  const target = address.replace(/[\p{Cc}]/gu, '').trim();
  const scheme = /^([a-z][a-z\d+.-]*):/i.exec(target)?.[1];
  if (target === '' || target.startsWith('#')) return undefined;
  if (scheme && !/^(https?|mailto|ftp|tel)$/i.test(scheme)) return undefined;
  return target.replace(/[\s<>|`\\]/g, encodeURIComponent).replace(/[()]|&(?=#?\w+;)/g, '\\$&');
}

function* groupsOf<Key>(runs: Run[], keyOf: (run: Run) => Key): Generator<[Key, Run[]]> {
  let group: [Key, Run[]] | undefined;
  for (const run of runs) {
    const key = keyOf(run);
    if (group && group[0] === key) {
      group[1].push(run);
    } else {
      if (group) yield group;
      group = [key, [run]];
    }
  }
  if (group) yield group;
}

/** Markup has to touch its text, so the space at the edges stays outside. */
function wrap(text: string, around: (core: string) => string): string {
  const core = text.trim();
  const start = text.length - text.trimStart().length;
  return core ? text.slice(0, start) + around(core) + text.slice(start + core.length) : text;
}

function codeSpan(code: string): string {
  const ticks = '`'.repeat(mostBackticks(code) + 1);
  const padding = ticks.length > 1 ? ' ' : '';
  return ticks + padding + code.replaceAll('\n', ' ') + padding + ticks;
}

function plain(runs: Run[], isLinked: boolean): string {
  const groups = groupsOf(runs, (run) => (run.isMarkup ? 'markup' : run.code ? 'code' : 'text'));
  const parts = Array.from(groups, ([kind, group]) => {
    const text = group.map((run) => (run.isRaised ? raised(run.text) : run.text)).join('');
    if (kind === 'markup') return text;
    // Code cannot escape a bracket, which could make its link a definition.
    if (kind === 'code' && !(isLinked && text.includes(']'))) return wrap(text, codeSpan);
    const escaped = escapeText(text);
    return isLinked ? escaped.replace(/\\.|[[\]]/g, (it) => it.padStart(2, '\\')) : escaped;
  });
  return joined(parts);
}

const emphasisOf = ({ bold, italic, struck }: Run) =>
  `${struck ? '~~' : ''}${bold ? '**' : ''}${italic ? '*' : ''}`;

/** Emphasis is left out where a reader would show its asterisks, as in `**a:**b`. */
function emphasised(runs: Run[], isLinked: boolean): string {
  const groups = [...groupsOf(runs, emphasisOf)];
  const texts = groups.map(([, group]) => plain(group, isLinked));
  const isWordy = (character = '') => /[\p{L}\p{N}]/u.test(character);
  const isApart = (character = ' ') => /[ \n.,:;!?()"“”‘’'/-]/.test(character);
  const fitsBeside = (outer: string | undefined, inner: string | undefined, mark: string) =>
    isApart(outer) || inner === ' ' || (isWordy(outer) && isWordy(inner) && !/~\*/.test(mark));

  let before: string | undefined;
  const parts = groups.map(([mark], index) => {
    let text = texts[index] ?? '';
    const after = texts[index + 1]?.[0];
    if (mark && fitsBeside(before, text[0], mark) && fitsBeside(after, text.at(-1), mark)) {
      text = wrap(text, (core) => mark + core + Array.from(mark).reverse().join(''));
    }
    before = text.at(-1);
    return text;
  });
  return joined(parts);
}

/** The runs as Markdown, with `\n` still standing for a line break. */
export function inline(runs: Run[]): string {
  const parts: string[] = [];
  const filled = runs.filter(({ text }) => text !== '');
  for (const [target, group] of groupsOf(filled, ({ link }) => link && linkTarget(link))) {
    const text = emphasised(group, Boolean(target));
    // An exclamation mark before a link would make it a picture.
    if (target && parts.at(-1)?.endsWith('!')) parts.push(`${parts.pop()?.slice(0, -1) ?? ''}\\!`);
    parts.push(target ? wrap(text, (core) => `[${core}](${target})`) : text);
  }
  return joined(parts);
}
