import { SaxesParser } from 'saxes';
import type { TableContext } from '../../tables/table.ts';
import { counted } from '../../tables/wording.ts';
import { entitiesOf } from './entities.ts';
import { XML_LIMITS } from './limits.ts';
import type { XmlSource } from './source.ts';

export type Attributes = [name: string, value: string][];

export interface Listener {
  open(name: string, attributes: Attributes): void;
  /** Also of CDATA. One text may come in parts. */
  text(text: string): void;
  close(): void;
}

/** For the parser's terser complaints. */
const ADVICE: [RegExp, string][] = [
  [/must contain a root/, 'There is no element. Is it XML?'],
  [/unexpected end/, 'It ends too early. It is cut short, or has an & that should be &amp;'],
  [/only one root/, 'A second root element starts here. Put one element around them all'],
  [/outside of root/, 'There is text outside the root element. Is it XML?'],
  [/^disallowed character\.$/, 'This character is not allowed in XML. Remove it'],
  [/character in tag name/, 'A tag is malformed here. If the < is text, write it as &lt;'],
];

const localName = (name: string) => name.slice(name.indexOf(':') + 1);

/** An attribute keeps its prefix where another has the same name without. */
function withoutPrefixes(attributes: Attributes): Attributes {
  const kept = attributes.filter(([name]) => !/^xmlns(?::|$)/.test(name));
  const uses = new Map<string, number>();
  for (const [name] of kept) uses.set(localName(name), (uses.get(localName(name)) ?? 0) + 1);
  return kept.map(([name, value]) => [
    uses.get(localName(name)) === 1 ? localName(name) : name,
    value,
  ]);
}

/** Tells the listener what the document holds, and pauses after each piece of it. */
export async function* scan(
  source: XmlSource,
  dropPrefixes: boolean | undefined,
  listener: Listener,
  context: TableContext,
): AsyncGenerator<void> {
  const parser = new SaxesParser();
  const open: { name: string; line: number }[] = [];
  let closed: (typeof open)[number] | undefined;
  let lastEvent = 0;
  let done = 0;
  let blankLines = 0;

  function fail(why: string): never {
    const place = `Line ${parser.line + blankLines}, column ${parser.column} of ${source.subject}`;
    throw new Error(`${place}: ${why.replace(/(?<![.?;])$/, '.')}`);
  }
  function onText(text: string) {
    lastEvent = done;
    if (open.length > 0) listener.text(text);
  }

  const entities = entitiesOf(parser.ENTITIES, () => done, fail);
  parser.ENTITIES = entities.table;
  parser.on('doctype', entities.declare);
  parser.on('text', onText);
  parser.on('cdata', onText);
  parser.on('opentag', ({ name, attributes }) => {
    lastEvent = done;
    if (open.push({ name, line: parser.line + blankLines }) > XML_LIMITS.depth)
      fail(`Elements are nested more than ${XML_LIMITS.depth} deep, which is the limit`);
    const pairs = Object.entries(attributes);
    if (dropPrefixes) listener.open(localName(name), withoutPrefixes(pairs));
    else listener.open(name, pairs);
  });
  parser.on('closetag', () => {
    closed = open.pop();
    listener.close();
  });
  parser.on('error', ({ message }) => {
    const cause = message.replace(/^\d+:\d+: /, '');
    const left = cause.startsWith('unclosed tag') && open.at(-1);
    if (left) {
      fail(
        `It ends inside the <${left.name}> of line ${left.line}. It is cut short, or has an & that should be &amp;`,
      );
    }
    if (cause.startsWith('unexpected close tag') && closed)
      fail(`This tag does not close the <${closed.name}> of line ${closed.line}`);
    const advice = ADVICE.find(([pattern]) => pattern.test(cause))?.[1];
    fail(advice ?? `This is not well-formed XML: ${cause}`);
  });

  for await (const piece of source.pieces()) {
    // XML allows nothing before its declaration, but pasted text often starts with a line break.
    const text = done === 0 ? piece.trimStart() : piece;
    blankLines += piece.slice(0, piece.length - text.length).split('\n').length - 1;
    done += text.length;
    parser.write(text);
    if (done - lastEvent > XML_LIMITS.characters)
      fail(`One text has more than ${counted(XML_LIMITS.characters, 'character')}, the limit`);
    context.progress({ done: Math.min(done, source.size), total: source.size, unit: 'bytes' });
    yield;
  }
  parser.close();
  yield;
}
