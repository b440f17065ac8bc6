import type { Path } from '../../flow/json.ts';
import { parsePath } from '../../flow/path.ts';
import { quoted } from '../wording.ts';
import { ReadProblem, warning, type Fix, type Note } from './findings.ts';
import { JsonScanner, type FoundList } from './json-scanner.ts';
import type { TextFile } from './text.ts';

/** Where the rows of a JSON file are. */
export interface RowList {
  target: Path | 'each';
  /** A list of names beside it, for rows that are lists themselves. */
  names?: Path;
  notes: Note[];
}

/** What APIs commonly call the list that they were asked for. */
const USUAL_KEY = /^(?:data|items|results|rows|records|values?|features|entries)$/i;
const NAMES_KEY = /^(?:columns|headers?|fields)$/i;
const LISTS_NAMED = 6;
/** A preview looks for lists in so many characters. */
const SAMPLE = 8_000_000;

/** As `path` takes it: `data.items`, or `["a.b"]` for a key that has a dot. */
export function pathText(path: Path): string {
  const isPlain = (key: string | number) => typeof key === 'string' && /^[^.[\]$]+$/.test(key);
  const parts = path.map((key) => (isPlain(key) ? `.${key}` : `[${JSON.stringify(key)}]`));
  return parts.join('').replace(/^\./, '');
}

const fixesFor = (lists: FoundList[]): Fix[] =>
  lists.slice(0, LISTS_NAMED).map(({ path }) => {
    const text = pathText(path);
    return { label: 'Read this list', subject: text, input: { path: text } };
  });
const named = (lists: FoundList[]) =>
  fixesFor(lists)
    .map(({ subject = '' }) => quoted(subject))
    .join(', ');

async function outline(file: TextFile, isSample: boolean): Promise<JsonScanner> {
  const scanner = new JsonScanner(file.name);
  let length = 0;
  for await (const piece of file.pieces()) {
    scanner.push(piece);
    length += piece.length;
    if (scanner.values > 1 || (isSample && length > SAMPLE)) return scanner;
  }
  scanner.end();
  return scanner;
}

function withNames({ path, first }: FoundList, lists: FoundList[], notes: Note[] = []): RowList {
  const parent = pathText(path.slice(0, -1));
  const names = lists.find(
    (list) =>
      list.first === '"' &&
      NAMES_KEY.test(String(list.path.at(-1))) &&
      pathText(list.path.slice(0, -1)) === parent,
  );
  return { target: path, names: first === '[' ? names?.path : undefined, notes };
}

/** The list that `chosen` names, or the one obvious list of rows. Asks if there are several. */
export async function findRowList(
  file: TextFile,
  chosen: string | undefined,
  isSample: boolean,
): Promise<RowList> {
  const path = chosen ? parsePath(chosen.replace(/^(?![$[])/, '.').replace(/^(?!\$)/, '$')) : [];
  if (path?.length === 0 && !file.sample.trimStart().startsWith('{'))
    return { target: [], notes: [] };

  const { lists, values } = await outline(file, isSample);
  const tables = lists.filter(({ first }) => first === '{' || first === '[');
  if (path?.length !== 0) {
    const isMeant = (list: FoundList) =>
      pathText(list.path) === pathText(path ?? []) || list.path.join('.') === chosen;
    const list = lists.find(isMeant);
    if (list) return withNames(list, lists);
    const probe = new JsonScanner(file.name, path);
    for await (const piece of path ? file.pieces() : []) {
      if (path && probe.push(piece).length > 0) return { target: path, notes: [] };
    }
    const others = tables.length > 0 ? ` It has rows at ${named(tables)}.` : '';
    const message = `"${file.name}" has no list at ${quoted(chosen ?? '')}.${others} Correct "path".`;
    throw new ReadProblem(message, fixesFor(tables));
  }
  if (values > 1) return { target: 'each', notes: [] };

  const usual = lists.filter(
    ({ path, first }) => '{[]'.includes(first) && USUAL_KEY.test(String(path.at(-1))),
  );
  const [list, rival] =
    usual.length > 0
      ? usual
      : tables.length > 0
        ? tables
        : lists.filter(({ first }) => first === ']');
  if (!list) {
    return {
      target: 'each',
      notes: [warning('The file has no list of rows, so its one object is read as one row.')],
    };
  }
  if (rival && tables.length > 0) {
    const message = `"${file.name}" has several lists of rows: ${named(tables.length > 1 ? tables : usual)}. Set "path" to the one to read.`;
    throw new ReadProblem(message, fixesFor(tables.length > 1 ? tables : usual));
  }
  const others = tables.filter((each) => each !== list);
  const text = `The file also has rows at ${named(others)}, which are not read. For those, set "path".`;
  return withNames(list, lists, others.length > 0 ? [warning(text, ...fixesFor(others))] : []);
}
