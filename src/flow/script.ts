import jsTokens from 'js-tokens';

/** A place where JavaScript names a member of `steps`, `input` or `variables`. */
export interface Mention {
  /** Undefined where the name is computed, or the object is used whole. */
  name: string | undefined;
  start: number;
  end: number;
}

const SILENT = /^(WhiteSpace|LineTerminatorSequence|\w+Comment)$/;

function significantTokens(source: string) {
  const tokens = [];
  let start = 0;
  for (const { type, value } of jsTokens(source)) {
    if (!SILENT.test(type)) tokens.push({ type, value, start, end: start + value.length });
    start += value.length;
  }
  return tokens;
}

/** Finds `object.name` and `object["name"]`, but not inside strings or comments. */
export function mentionsOf(object: string, source: string): Mention[] {
  if (!source.includes(object)) return [];
  const tokens = significantTokens(source);
  const isDot = (at: number) => tokens[at]?.value === '.' || tokens[at]?.value === '?.';
  const isKey = (at: number) =>
    tokens[at + 1]?.value === ':' && /^[{,]$/.test(tokens[at - 1]?.value ?? '');

  return tokens.flatMap(({ value, start, end }, at): Mention[] => {
    if (value !== object || isDot(at - 1) || isKey(at)) return [];
    const next = isDot(at + 1) ? at + 2 : at + 1;
    const [first, second, third] = tokens.slice(next, next + 3);
    if (isDot(at + 1) && first?.type === 'IdentifierName') {
      return [{ name: first.value, start, end: first.end }];
    }
    if (first?.value === '[' && second?.type === 'StringLiteral' && third?.value === ']') {
      return [{ name: second.value.slice(1, -1).replace(/\\(.)/g, '$1'), start, end: third.end }];
    }
    return [{ name: undefined, start, end }];
  });
}

export function member(object: string, name: string): string {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name)
    ? `${object}.${name}`
    : `${object}["${name.replace(/["\\]/g, '\\$&')}"]`;
}

export function renameInScript(source: string, rename: (id: string) => string): string {
  return mentionsOf('steps', source).reduceRight(
    (text, { name, start, end }) =>
      name === undefined
        ? text
        : text.slice(0, start) + member('steps', rename(name)) + text.slice(end),
    source,
  );
}

/** The name in a template's hole that is exactly `secrets.NAME`. No code runs for such a hole. */
export function secretInHole(script: string): string | undefined {
  const source = script.trim();
  const [mention] = mentionsOf('secrets', source);
  return mention?.start === 0 && mention.end === source.length ? mention.name : undefined;
}

export type TemplatePart = { text: string } | { script: string } | { unclosed: string };

/** Splits text at its `{{ … }}` holes. A hole may hold braces and strings of its own. */
export function splitTemplate(template: string): TemplatePart[] {
  const parts: TemplatePart[] = [];
  let rest = template;
  for (let open = rest.indexOf('{{'); open >= 0; open = rest.indexOf('{{')) {
    parts.push({ text: rest.slice(0, open) });
    rest = rest.slice(open + 2);
    const close = endOfHole(rest);
    if (close === undefined) return [...parts, { unclosed: rest }];
    parts.push({ script: rest.slice(0, close) });
    rest = rest.slice(close + 2);
  }
  return [...parts, { text: rest }];
}

function endOfHole(source: string): number | undefined {
  let depth = 0;
  let at = 0;
  for (const { value } of jsTokens(source)) {
    if (value === '{') depth++;
    if (value === '}' && depth-- === 0) return source[at + 1] === '}' ? at : undefined;
    at += value.length;
  }
  return undefined;
}

export function renameInTemplate(template: string, rename: (id: string) => string): string {
  return splitTemplate(template)
    .map((part) => {
      if ('text' in part) return part.text;
      return 'script' in part ? `{{${renameInScript(part.script, rename)}}}` : `{{${part.unclosed}`;
    })
    .join('');
}
