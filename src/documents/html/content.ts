import { findAll, findOne, textContent } from 'domutils';
import type { HtmlElement, HtmlNode, HtmlRoot } from './parse.ts';

export const names = (list: string) => new Set(list.split(' '));

const UNSEEN = names(
  'script style template noscript title meta link iframe object embed svg canvas audio video select button datalist dialog nav annotation rp',
);
const FURNITURE_ROLES = names('navigation banner contentinfo search menu menubar');

export const isElement = (node: HtmlNode): node is HtmlElement => 'attribs' in node;

/** Not what the page has to say: code, controls, navigation and what is hidden. */
export function isLeftOut(element: HtmlElement): boolean {
  const { name, attribs, parent } = element;
  // An accordion puts the words of its headings into buttons.
  if (name === 'button' && parent && isElement(parent) && /^h\d$/.test(parent.name)) return false;
  return (
    UNSEEN.has(name) ||
    FURNITURE_ROLES.has(attribs.role ?? '') ||
    (attribs.hidden !== undefined && attribs.hidden !== 'until-found') ||
    /(?:^|;)\s*(?:display\s*:\s*none|visibility\s*:\s*hidden)/i.test(attribs.style ?? '') ||
    (name === 'a' && attribs.href?.startsWith('#') === true && isAnchorSign(element))
  );
}

const isAnchorSign = ({ children: [only, second] }: HtmlElement) =>
  !second && only !== undefined && 'data' in only && /^[#¶§]$/.test(only.data.trim());

/** A page that marks its main content is read from there, unless its title heading is outside. */
export function contentOf(root: HtmlRoot): HtmlNode[] {
  const isMain = (element: HtmlElement) =>
    (element.name === 'main' || element.attribs.role === 'main') && !isLeftOut(element);
  const isTitle = ({ name }: HtmlElement) => name === 'h1';
  const [main, another] = findAll(isMain, root.children);
  if (!main || another) return root.children;
  const title = findOne(isTitle, main.children) ? null : findOne(isTitle, root.children);
  return title ? [title, main] : [main];
}

export function titleOf(root: HtmlRoot): string | undefined {
  const [title] = ['title', 'h1'].flatMap((wanted) => {
    const isWanted = ({ name, parent }: HtmlElement) =>
      name === wanted && !(parent && isElement(parent) && parent.name === 'svg');
    const found = findOne(isWanted, root.children);
    return (found && textContent(found).replace(/\s+/g, ' ').trim()) || [];
  });
  return title;
}
