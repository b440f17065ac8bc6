/** Markup that is safe to put into a picture. Any other string is text, and is escaped. */
export interface Markup {
  xml: string;
}

type Attributes = Record<string, string | number | undefined>;
type Child = Markup | string | false | undefined;

export const FONT_SIZE = 12;

/** Characters that XML 1.0 cannot hold, not even escaped. */
const UNWRITABLE = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

const escaped = (text: string) =>
  text.replace(UNWRITABLE, '\ufffd').replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

export const coordinate = (value: number) => String(Math.round(value * 10) / 10);

export function element(name: string, attributes: Attributes, ...children: (Child | Child[])[]) {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined
      ? ''
      : ` ${key}="${typeof value === 'number' ? coordinate(value) : escaped(value)}"`,
  );
  const inner = children
    .flat()
    .map((child) => (typeof child === 'string' ? escaped(child) : child ? child.xml : ''))
    .join('');
  return { xml: `<${name}${written.join('')}${inner ? `>${inner}</${name}>` : '/>'}` };
}

/** What shows when the pointer rests on its parent. */
export const tooltip = (text: string) => element('title', {}, text);

/** No font is at hand to measure with, so this errs on the wide side. */
export function widthOf(text: string, size = FONT_SIZE): number {
  let ems = 0;
  for (const letter of text) {
    if (letter > '\u2e7f') ems += 1.1;
    else if (/[ !'(),.:;Iijlft|-]/.test(letter)) ems += 0.36;
    else ems += /[MWmw@%…]/.test(letter) ? 0.95 : /\p{Lu}/u.test(letter) ? 0.72 : 0.62;
  }
  return ems * size;
}

export const widestOf = (texts: string[]) =>
  texts.reduce((widest, text) => Math.max(widest, widthOf(text)), 0);

/** Text that is cut to fit, and then has the whole as its tooltip. */
export function label(
  text: string,
  room: number,
  attributes: Attributes,
  size = FONT_SIZE,
): Markup {
  if (widthOf(text, size) <= room) return element('text', attributes, text);
  let shown = '';
  for (const [letter] of text.matchAll(/\P{M}\p{M}*/gu)) {
    if (widthOf(`${shown}${letter}…`, size) > room) break;
    shown += letter;
  }
  return element('text', attributes, `${shown.trimEnd()}…`, tooltip(text));
}
