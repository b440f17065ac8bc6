import { SaxesParser } from 'saxes';
import type { ArchiveEntry } from '../../blobs/archive.ts';
import { LIMITS } from '../limits.ts';
import { inPieces } from '../read/bytes.ts';
import type { TableContext } from '../table.ts';
import { counted } from '../wording.ts';

export type Attributes = Partial<Record<string, string>>;

/** Names come without their prefix, since writers choose those as they like. */
export interface XmlHandler {
  open(name: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(name: string): void;
}

export interface XmlContext extends Pick<TableContext, 'signal'> {
  fileName: string;
  /** Hears how many bytes of the part have been read. */
  onRead?: (done: number) => void;
}

const DEEPEST = 100;

export const damaged = (fileName: string, problem: string, cause?: unknown): Error =>
  new Error(
    `"${fileName}" is damaged: ${problem}. Open it in a spreadsheet and save it again, or get a new copy.`,
    { cause },
  );

export async function* textOf(entry: ArchiveEntry, { signal, onRead }: XmlContext) {
  let decoder: TextDecoder | undefined;
  let done = 0;
  for await (const bytes of inPieces(entry.read(), signal)) {
    decoder ??= new TextDecoder(
      bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8',
    );
    onRead?.(done);
    done += bytes.length;
    yield decoder.decode(bytes, { stream: true });
  }
}

const localName = (name: string) => name.slice(name.indexOf(':') + 1);

/** Parses a part of a workbook, and yields after each piece so that its caller can keep up. */
export async function* parsing(entry: ArchiveEntry, handler: XmlHandler, context: XmlContext) {
  const fault = (problem: string, cause?: unknown) =>
    damaged(context.fileName, `its part "${entry.name}" ${problem}`, cause);
  const parser = new SaxesParser({ position: false, xmlns: false } as const);
  let depth = 0;
  let sinceLastTag = 0;
  parser.on('error', (cause) => {
    throw fault(`is not well-formed XML (${cause.message.replace(/\.$/, '')})`, cause);
  });
  parser.on('opentag', ({ name, attributes }) => {
    if (++depth > DEEPEST) throw fault(`nests elements more than ${DEEPEST} deep`);
    sinceLastTag = 0;
    handler.open(localName(name), attributes);
  });
  parser.on('closetag', ({ name }) => {
    depth--;
    handler.close?.(localName(name));
  });
  parser.on('text', (text) => handler.text?.(text));
  parser.on('cdata', (text) => handler.text?.(text));

  for await (const text of textOf(entry, context)) {
    if ((sinceLastTag += text.length) > LIMITS.rowCharacters) {
      throw fault(`has a text of more than ${counted(LIMITS.rowCharacters, 'character')}`);
    }
    parser.write(text);
    yield;
  }
  parser.close();
}

export async function parse(entry: ArchiveEntry, handler: XmlHandler, context: XmlContext) {
  const pieces = parsing(entry, handler, context);
  while (!(await pieces.next()).done);
}
