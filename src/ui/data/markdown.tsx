import markdownIt, { type Token } from 'markdown-it';
import { createElement, Fragment, type ReactNode } from 'react';
import { countUpTo } from '../../documents/pages.ts';

// Without `html`, tags are text. Tokens become React elements, so no markup is ever injected.
const parser = markdownIt({ html: false });

function opened(token: Token, children: ReactNode[]): ReactNode {
  if (token.hidden) return createElement(Fragment, null, ...children);
  if (token.tag === 'a') {
    const href = String(token.attrGet('href'));
    // A relative address would lead into the workbench.
    return /^(?:https?|mailto):/i.test(href)
      ? createElement('a', { href, title: href, target: '_blank', rel: 'noreferrer' }, ...children)
      : createElement(Fragment, null, ...children);
  }
  const start = token.attrGet('start') ?? undefined;
  return createElement(token.tag, { start }, ...children);
}

function leaf(token: Token): ReactNode {
  switch (token.type) {
    case 'inline':
      return createElement(Fragment, null, ...nodesOf(token.children ?? []));
    case 'fence':
    case 'code_block':
      return <pre>{token.content}</pre>;
    case 'code_inline':
      return <code>{token.content}</code>;
    // Loading a picture would tell its host that the document was opened.
    case 'image':
      return <span className="hint">[{token.content || 'Picture'}]</span>;
    case 'hardbreak':
    case 'hr':
      return createElement(token.tag);
    case 'softbreak':
      return ' ';
    default:
      return token.content;
  }
}

function nodesOf(tokens: Token[], before?: (token: Token) => ReactNode): ReactNode[] {
  const top: ReactNode[] = [];
  const open: { token: Token; children: ReactNode[] }[] = [];
  const add = (node: ReactNode) => (open.at(-1)?.children ?? top).push(node);
  for (const token of tokens) {
    const closed = token.nesting < 0 ? open.pop() : undefined;
    if (closed) {
      add(opened(closed.token, closed.children));
      continue;
    }
    const mark = open.length === 0 && before?.(token);
    if (mark) add(mark);
    if (token.nesting > 0) open.push({ token, children: [] });
    else add(leaf(token));
  }
  return top;
}

/** Markdown as it reads, with a mark before the first block that begins on each page. */
export function Markdown({ text, pageStarts }: { text: string; pageStarts: number[] }) {
  const lineStarts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
  let marked = 0;
  function pageMark({ map }: Token) {
    const page = countUpTo(pageStarts, lineStarts[map?.[0] ?? 0] ?? 0);
    if (page <= marked) return undefined;
    marked = page;
    return <p className="page-mark">Page {page}</p>;
  }
  // A footnote would be taken for the address of a link, and not shown.
  const tokens = parser.parse(text.replace(/^(\[\^\w+\]):/gm, '$1 '), {});
  return createElement(Fragment, null, ...nodesOf(tokens, pageMark));
}
