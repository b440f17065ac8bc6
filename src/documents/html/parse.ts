import { DomHandler, Parser } from 'htmlparser2';
import { readFile, type FileValue } from '../../blobs/file.ts';
import type { Encoding } from '../../tables/choices.ts';
import { firstBytes } from '../../tables/read/bytes.ts';
import { readText } from '../../tables/read/text.ts';
import type { TableContext } from '../../tables/table.ts';
import { counted } from '../../tables/wording.ts';
import { DOCUMENT_LIMITS } from '../limits.ts';

export type HtmlRoot = DomHandler['root'];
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

/** A tree that is shallow enough to walk by recursion. `subject` begins the messages. */
export function parseHtml(html: string, subject = 'The HTML'): HtmlRoot {
  const { nesting, htmlElements } = DOCUMENT_LIMITS;
  let elements = 0;

  class BoundedHandler extends DomHandler {
    override onopentag(name: string, attributes: Record<string, string>) {
      if (this.tagStack.length > nesting) {
        const line = html.slice(0, parser.startIndex).split('\n').length;
        throw new Error(
          `${subject} nests elements more than ${nesting} deep, at a <${name}> on line ${line}. Close the tags that are left open there.`,
        );
      }
      if (++elements > htmlElements) {
        throw new Error(
          `${subject} has more than ${counted(htmlElements, 'element')}. Split it into smaller pages.`,
        );
      }
      super.onopentag(name, attributes);
    }
  }

  const handler = new BoundedHandler();
  const parser = new Parser(handler);
  parser.end(html.replace(/\r\n?/g, '\n'));
  return handler.root;
}
