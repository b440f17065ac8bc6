import { counted } from '../../tables/wording.ts';
import { XML_LIMITS } from './limits.ts';

const DECLARATION = /<!--[^]*?(?:-->|$)|<!ENTITY\s+([^\s%]\S*)\s+(?:"([^"]*)"|'([^']*)')?/g;
const CHARACTER = /&#(?:x([\da-f]{1,6})|(\d{1,7}));/gi;

const withCharacters = (text: string) =>
  text.replace(CHARACTER, (_, hex?: string, decimal?: string) =>
    String.fromCodePoint(hex ? parseInt(hex, 16) : Number(decimal)),
  );

/**
 * The entities of a document: XML's five, and those with text in its DOCTYPE. Nothing is fetched.
 * `fail` must throw, and `position` says how much of the document has been read.
 */
export function entitiesOf(
  standard: Record<string, string>,
  position: () => number,
  fail: (why: string) => never,
) {
  const declared = new Map<string, string | undefined>();
  let added = 0;

  function expand(name: string, depth = 0): string {
    if (name.startsWith('#')) return withCharacters(`&${name};`);
    if (standard[name] !== undefined) return standard[name];
    if (!declared.has(name)) {
      fail(
        /^[\w.:-]{1,40}$/.test(name)
          ? `&${name}; is not declared. Write the character itself, or its number as in &#160;`
          : 'An & before this stands alone. Write it as &amp;',
      );
    }
    const text =
      declared.get(name) ??
      fail(`&${name}; stands for another file, which is never read. Write its text in its place`);
    if (text.includes('<')) fail(`&${name}; holds elements. Write them in its place`);
    added += text.length + 1;
    if (depth > XML_LIMITS.depth || added > XML_LIMITS.entityCharacters + position()) {
      const limit = counted(XML_LIMITS.entityCharacters, 'character');
      fail(`Its entities refer to themselves, or add more than ${limit}. Write their text out`);
    }
    return text.replace(/&([^;&]+);/g, (_, inner: string) => expand(inner, depth + 1));
  }

  return {
    table: new Proxy(standard, { get: (_, name) => expand(String(name)) }),
    declare: (doctype: string) => {
      for (const [, name, double, single] of doctype.matchAll(DECLARATION)) {
        const text = double ?? single;
        if (name && !declared.has(name)) declared.set(name, text && withCharacters(text));
      }
    },
  };
}
