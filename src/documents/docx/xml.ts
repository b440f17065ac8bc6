import { SaxesParser } from 'saxes';
import type { ArchiveEntry } from '../../blobs/archive.ts';
import { messageOf } from '../../flow/errors.ts';
import { counted } from '../../tables/wording.ts';
import { textOf } from '../../tables/xlsx/xml.ts';
import { DOCUMENT_LIMITS } from '../limits.ts';
import { Unreadable } from '../unreadable.ts';

/** Names have no prefix, since strict and transitional Word files differ only in namespaces. */
export interface Xml {
  name: string;
  attributes: Map<string, string>;
  children: Xml[];
  text: string;
}

export const child = (parent: Xml | undefined, name: string) =>
  parent?.children.find((each) => each.name === name);

/** The `val` of a child, which is how Word writes a setting. */
export const setting = (parent: Xml | undefined, name: string) =>
  child(parent, name)?.attributes.get('val');

/** Undefined if it is not set here, and so is inherited. */
export function isOn(parent: Xml | undefined, name: string): boolean | undefined {
  return child(parent, name) && !['0', 'false', 'off'].includes(setting(parent, name) ?? '');
}

const NONE = new Map<string, string>();
const local = (name: string) => name.slice(name.indexOf(':') + 1);

/** Gives the elements at one depth of a part, and holds only one of them at a time. */
export async function* elementsOf(
  fileName: string,
  part: ArchiveEntry | undefined,
  depth: number,
  signal: AbortSignal,
): AsyncGenerator<Xml> {
  if (!part) return;
  const { nesting, docxElements, docxPartBytes } = DOCUMENT_LIMITS;
  const tooLarge = (how: string) =>
    new Error(`"${fileName}" ${how}. Split it into smaller files, or save it as a PDF.`);
  if (part.size > docxPartBytes)
    throw tooLarge(`unpacks to more than ${docxPartBytes / 1e6} MB of XML`);
  const damaged = (error: unknown) =>
    new Unreadable(
      'damaged',
      `"${fileName}" is a damaged Word file (${part.name}: ${messageOf(error).replace(/\.$/, '')}). Open it in Word, and save it again.`,
    );

  const parser = new SaxesParser();
  const open: Xml[] = [];
  const done: Xml[] = [];
  let held = 0;
  const addText = (text: string) => {
    const parent = open.at(-1);
    if (parent && open.length > depth) parent.text += text;
  };
  parser.on('error', (error) => {
    throw damaged(error);
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', ({ name, attributes }) => {
    if (open.length >= nesting) throw tooLarge(`nests its content more than ${nesting} deep`);
    if (++held > docxElements)
      throw tooLarge(
        `has a table or paragraph of more than ${counted(docxElements, 'XML element')}`,
      );
    const pairs = Object.entries(attributes).map(([key, value]) => [local(key), value] as const);
    const element: Xml = {
      name: local(name),
      attributes: pairs.length > 0 ? new Map(pairs) : NONE,
      children: [],
      text: '',
    };
    if (open.length > depth) open.at(-1)?.children.push(element);
    open.push(element);
  });
  parser.on('closetag', () => {
    const element = open.pop();
    if (!element || open.length !== depth) return;
    done.push(element);
    held = 0;
  });

  for await (const text of textOf(part, { fileName, signal })) {
    parser.write(text);
    yield* done.splice(0);
  }
  parser.close();
}
