import { compile, selectAll, selectOne, type Options } from 'css-select';
import * as tree from 'domutils';
import type { HtmlElement, HtmlNode } from '../../documents/html/parse.ts';
import { messageOf } from '../../flow/errors.ts';
import { isElement, type Scope } from './page.ts';

const TIME_LIMIT = 10_000;
const LOOKS_PER_CHECK = 1024;

/** Finds what fits a selector inside an element. `subject` names the selector in an error. */
export function finder(selector: string, subject: string, now: () => number) {
  try {
    compile(selector);
  } catch (cause) {
    const why = /^\.?\/\//.test(selector) ? 'It looks like XPath' : messageOf(cause);
    throw new Error(`${subject} is not a CSS selector: "${selector}". ${why}.`, { cause });
  }

  let left = TIME_LIMIT;
  let deadline = 0;
  let looks = 0;
  // A long selector on a deep page can backtrack for hours, so each look around checks the time.
  const watched =
    <T>(look: (node: HtmlNode) => T) =>
    (node: HtmlNode) => {
      if (++looks % LOOKS_PER_CHECK !== 0 || now() <= deadline) return look(node);
      throw new Error(
        `${subject} was stopped at its time limit of ${TIME_LIMIT / 1000}s. Make it simpler.`,
      );
    };
  const adapter = {
    ...tree,
    isTag: isElement,
    getParent: watched(tree.getParent),
    getSiblings: watched(tree.getSiblings),
    getChildren: watched(tree.getChildren),
  };
  const options: Options<HtmlNode, HtmlElement> = { adapter };

  function timed<T>(find: () => T): T {
    deadline = now() + left;
    const found = find();
    left = deadline - now();
    return found;
  }
  return {
    all: (scope: Scope) => timed(() => selectAll(selector, scope, options)),
    first: (scope: Scope) => timed(() => selectOne(selector, scope, options)),
  };
}
