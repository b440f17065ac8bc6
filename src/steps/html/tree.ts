import { parse, parseFragment, serialize } from 'parse5';
import { adapter } from 'parse5-htmlparser2-tree-adapter';
import type { HtmlElement, HtmlRoot } from '../../documents/html/parse.ts';
import { DOCUMENT_LIMITS } from '../../documents/limits.ts';
import { counted } from '../../tables/wording.ts';

/**
 * The very tree that a browser makes, with implied and misplaced tags mended as it mends them.
 * Selectors that are copied from one then fit, and a sloppy table loses no rows.
 */
export function browserTree(html: string, subject: string): HtmlRoot {
  const { nesting, htmlElements } = DOCUMENT_LIMITS;
  let depth = 0;
  let elements = 0;
  const treeAdapter: typeof adapter = {
    ...adapter,
    createElement(...given) {
      if (++elements <= htmlElements) return adapter.createElement(...given);
      throw new Error(`${subject} has more than ${counted(htmlElements, 'element')}. Split it.`);
    },
    onItemPush({ name }) {
      if (++depth <= nesting) return;
      throw new Error(
        `${subject} has a <${name}> more than ${nesting} deep. Close the tags that are left open.`,
      );
    },
    onItemPop() {
      depth--;
    },
  };
  // A whole page would drop rows and cells that have no table around them.
  const isPartOfTable = /^\s*<t(?:[rdh]|head|body|foot)\b/i.test(html);
  const options = { treeAdapter, scriptingEnabled: false };
  return isPartOfTable ? parseFragment(html, options) : parse(html, options);
}

export const innerHtml = (parent: HtmlRoot | HtmlElement): string =>
  serialize(parent, { treeAdapter: adapter, scriptingEnabled: false });
