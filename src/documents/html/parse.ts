import { parse, parseFragment, serialize } from 'parse5';
import { adapter, type Htmlparser2TreeAdapterMap } from 'parse5-htmlparser2-tree-adapter';
import { readFile, type FileValue } from '../../blobs/file.ts';
import type { Encoding } from '../../tables/choices.ts';
import { firstBytes } from '../../tables/read/bytes.ts';
import { readText } from '../../tables/read/text.ts';
import type { TableContext } from '../../tables/table.ts';
import { counted } from '../../tables/wording.ts';
import { DOCUMENT_LIMITS } from '../limits.ts';

export type HtmlRoot = Htmlparser2TreeAdapterMap['document'];
export type HtmlNode = HtmlRoot['children'][number];
export type HtmlElement = Extract<HtmlNode, { attribs: unknown }>;

/** Browsers look at 1,024 bytes first, but obey a later declaration too. */
const DECLARED_WITHIN = 64 * 1024;
const DECLARATION =
  /<meta\s[^<>]{0,200}?charset\s*=\s*["']?\s*([\w:-]+)|^<\?xml[^<>]*?encoding\s*=\s*["']([\w:-]+)/i;

async function declaredEncoding(file: FileValue, { blobs }: TableContext) {
  const head = await firstBytes(readFile(blobs, file), DECLARED_WITHIN);
  const start = new TextDecoder().decode(head).replace(/<!--[^]*?(?:-->|$)/g, '');
  const [, inMeta, inProlog] = DECLARATION.exec(start) ?? [];
  const served = 'mediaType' in file ? /charset="?([\w:-]+)/i.exec(file.mediaType)?.[1] : undefined;
  try {
    const { encoding } = new TextDecoder(served ?? inMeta ?? inProlog);
    // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    return encoding.startsWith('utf-') ? undefined : (encoding as Encoding);
  } catch {
    return undefined;
  }
}

/**
 * The text of an HTML file. A byte-order mark decides, then the user's choice. Valid UTF-8 comes
 * before the page's own declaration, since editors save as UTF-8 and leave that as it was.
 */
export async function readHtml(
  file: FileValue,
  chosen: Encoding | undefined,
  context: TableContext,
): Promise<string> {
  const declared = chosen ? undefined : await declaredEncoding(file, context);
  if (!declared) return readText(file, chosen, context);
  // This one has only ASCII bytes, so it is always valid UTF-8.
  if (declared.startsWith('iso-2022')) return readText(file, declared, context);
  return readText(file, 'utf-8', context).catch(() => readText(file, declared, context));
}

/** XHTML may write `<title/>`, which as HTML would take the rest of the page for its text. */
const withEndTags = (html: string) =>
  /^\s*<\?xml|<html\s[^<>]*xmlns=/i.test(html.slice(0, 2000))
    ? html.replace(/<(title|script|style|textarea|iframe)(\s[^<>]*)?\/>/g, '<$1$2></$1>')
    : html;

/**
 * The very tree that a browser makes, with implied and misplaced tags mended as it mends them.
 * Selectors that are copied from one then fit, and a sloppy table loses no rows. It is
 * shallow enough to walk by recursion. `subject` begins the messages.
 */
export function parseHtml(html: string, subject: string): HtmlRoot {
  const { nesting, htmlElements } = DOCUMENT_LIMITS;
  let depth = 0;
  let elements = 0;
  let line = 1;
  const treeAdapter: typeof adapter = {
    ...adapter,
    createElement(...given) {
      if (++elements <= htmlElements) return adapter.createElement(...given);
      throw new Error(`${subject} has more than ${counted(htmlElements, 'element')}. Split it.`);
    },
    // Only the latest is wanted, and one on every node would double the tree.
    setNodeSourceCodeLocation(_, location) {
      line = location?.startLine ?? line;
    },
    onItemPush({ name }) {
      if (++depth <= nesting) return;
      throw new Error(
        `${subject} nests elements more than ${nesting} deep, at a <${name}> on line ${line}. Close the tags that are left open there.`,
      );
    },
    onItemPop() {
      depth--;
    },
  };
  // A whole page would drop rows and cells that have no table around them.
  const isPartOfTable = /^\s*<t(?:[rdh]|head|body|foot)\b/i.test(html);
  const options = { treeAdapter, scriptingEnabled: false, sourceCodeLocationInfo: true };
  return isPartOfTable ? parseFragment(html, options) : parse(withEndTags(html), options);
}

export const innerHtml = (parent: HtmlRoot | HtmlElement): string =>
  serialize(parent, { treeAdapter: adapter, scriptingEnabled: false });
