import { readFile, type FileValue } from '../../blobs/file.ts';
import type { Encoding } from '../../tables/choices.ts';
import { openText, type TextFile } from '../../tables/read/text.ts';
import type { TableContext } from '../../tables/table.ts';
import { refuseAddress } from '../file/address.ts';

export interface XmlSource {
  /** What messages call it. */
  subject: string;
  /** In bytes or characters, for progress. */
  size: number;
  pieces: () => AsyncIterable<string> | Iterable<string>;
}

/** One that can be read as ASCII is not UTF-16, whatever it says. */
async function declaredEncoding(file: FileValue, { blobs }: TableContext) {
  let head = '';
  for await (const bytes of readFile(blobs, file, { end: 1024 }))
    head += new TextDecoder().decode(bytes);
  const [, inProlog] = /^\s*<\?xml[^<>]*?encoding\s*=\s*["']([^"']+)/.exec(head) ?? [];
  const served = 'mediaType' in file ? /charset="?([\w:-]+)/i.exec(file.mediaType)?.[1] : undefined;
  const label = inProlog ?? served;
  if (label === undefined || /^utf-?(?:8|16|32)/i.test(label)) return undefined;
  try {
    return new TextDecoder(label).encoding as Encoding;
  } catch {
    throw new Error(
      `"${file.name}" says that it is in ${label}, which cannot be read. Save it as UTF-8, or set "encoding".`,
    );
  }
}

async function decoded(file: FileValue, chosen: Encoding | undefined, context: TableContext) {
  const declared = chosen ? undefined : await declaredEncoding(file, context);
  if (!declared || declared.startsWith('iso-2022'))
    return openText(file, chosen ?? declared, context);
  // Editors save as UTF-8 and leave the declaration. Other text is hardly ever valid UTF-8.
  const throughout = async (text: TextFile) => {
    const pieces = text.pieces()[Symbol.asyncIterator]();
    while (!(await pieces.next()).done);
    return text;
  };
  return openText(file, 'utf-8', context)
    .then(throughout)
    .catch(() => openText(file, declared, context));
}

export async function openXml(
  source: string | FileValue,
  chosen: Encoding | undefined,
  context: TableContext,
): Promise<XmlSource> {
  if (typeof source === 'string')
    return { subject: 'the XML', size: source.length, pieces: () => [refuseAddress(source)] };
  const { encoding, pieces } = await decoded(source, chosen, context);
  context.log(`Read as ${encoding}.`);
  const size = 'size' in source ? source.size : source.text.length;
  return { subject: `"${source.name}"`, size, pieces };
}
