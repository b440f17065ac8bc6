import type { FileValue } from '../../blobs/file.ts';
import type { Json } from '../../flow/json.ts';
import { valueAt } from '../../flow/path.ts';
import { didYouMean } from '../../flow/suggest.ts';
import type { Encoding } from '../../tables/choices.ts';
import { nameColumns } from '../../tables/read/header.ts';
import { TableWriter } from '../../tables/table-writer.ts';
import type { TableContext } from '../../tables/table.ts';
import { counted } from '../../tables/wording.ts';
import { collector } from './elements.ts';
import { XML_LIMITS } from './limits.ts';
import { scan, type Listener } from './scan.ts';
import { surveyor, type Shape } from './shape.ts';
import { openXml } from './source.ts';

interface Job {
  source: string | FileValue;
  element?: string;
  lists?: string[];
  dropPrefixes?: boolean;
  trim?: boolean;
  encoding?: Encoding;
}

/** A first pass learns the shapes, so that an element's value does not depend on its neighbours. */
async function surveyed(job: Job, context: TableContext) {
  const source = await openXml(job.source, job.encoding, context);
  async function pass(listener: Listener, afterPiece?: () => Promise<void>) {
    const pieces = scan(source, job.dropPrefixes, listener, context);
    while (!(await pieces.next()).done) await afterPiece?.();
  }
  const { document, found, listener } = surveyor(job.lists ?? [], job.element);
  await pass(listener);
  return { document, row: found.row, pass };
}

export async function parseXml(job: Job, context: TableContext): Promise<Json> {
  const tooLarge = (limit: string) =>
    `The XML has more than ${limit}, too many for one value. Read its repeated element with /xml/table.`;
  if (
    typeof job.source !== 'string' &&
    'size' in job.source &&
    job.source.size > XML_LIMITS.characters
  )
    throw new Error(tooLarge(counted(XML_LIMITS.characters, 'byte')));
  const { document, pass } = await surveyed(job, context);
  const [name, root] = [...document.children][0] ?? ['', document];
  const { values, listener } = collector(document, root, job.trim, tooLarge);
  await pass(listener);
  return { [name]: values[0] ?? null };
}

const repeatedIn = (shape: Shape): Shape[] =>
  [...shape.children.values()].flatMap((child) => (child.isList ? [child] : repeatedIn(child)));

const listed = (shapes: Shape[]) =>
  shapes
    .slice(0, 8)
    .map(({ path, count }) => `${path.slice(-2).join('/')} (${count.toLocaleString('en-US')})`)
    .join(', ');

function detectRows(document: Shape): Shape {
  const repeated = repeatedIn(document);
  const records = repeated.filter(({ isPlain }) => !isPlain);
  const [only, other] = records.length > 0 ? records : repeated;
  if (only && !other) return only;
  const found = only ? 'Several elements repeat' : 'No element repeats';
  const choices = listed(only ? repeated : [...document.descendants()]);
  throw new Error(`${found}. Set "element" to the one that is a row: ${choices}.`);
}

/** A document with no such element is an empty export, unless it looks like a slip. */
function checkAbsence(document: Shape, element: string): void {
  const filled = [...document.descendants()].filter(
    ({ path, hasText, children }) => path.length > 1 && (hasText || children.size > 0),
  );
  const repeated = repeatedIn(document);
  const hint =
    didYouMean(
      element,
      filled.flatMap(({ path }) => path.slice(-1)),
    ) ||
    (repeated.length > 0 && ` These repeat: ${listed(repeated)}.`);
  if (hint) throw new Error(`The XML has no element "${element}".${hint}`);
}

type Column = [name: string, path: string[]];

/** What occurs once is spread over columns such as `customer.name`. What repeats is a list. */
function columnsOf(shape: Shape, path: string[] = []): Column[] {
  const name = path.join('.') || (shape.path.at(-1) ?? '');
  if (shape.isPlain || (shape.isList && path.length > 0)) return [[name, path]];
  const children = shape.isMixed ? [] : [...shape.children];
  const attributes = [...shape.attributes].map((attribute) => [...path, `@${attribute}`]);
  return [
    ...(shape.hasText ? [[name, [...path, '#text']] satisfies Column] : []),
    ...attributes.map((inner): Column => [inner.join('.'), inner]),
    ...children.flatMap(([key, child]) => columnsOf(child, [...path, key])),
  ];
}

export async function readXmlTable(job: Job, context: TableContext) {
  const { document, row, pass } = await surveyed(job, context);
  const writer = new TableWriter(context.blobs);
  if (job.element && !row) {
    checkAbsence(document, job.element);
    context.log(`There is no element "${job.element}", so the table is empty.`);
    return writer.finish([]);
  }
  const shape = row ?? detectRows(document);
  context.log(`Each ${shape.path.join('/')} is a row.`);

  const columns = columnsOf(shape);
  const tooLarge = (limit: string) =>
    `One ${shape.path.join('/')} has more than ${limit}, too many for a row. Set "element" to one inside it.`;
  const { values, listener } = collector(document, shape, job.trim, tooLarge);
  const toRow = (value: Json) => columns.map(([, path]) => valueAt(value, path) ?? null);
  await pass(listener, () => writer.add(values.splice(0).map(toRow)));
  return writer.finish(nameColumns(columns.map(([name]) => name)));
}
