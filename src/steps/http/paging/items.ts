import { isObject, typeName, type Json, type JsonObject, type Path } from '../../../flow/json.ts';
import { formatPath, valueAt } from '../../../flow/path.ts';
import type { TableHandle } from '../../../tables/handle.ts';
import { TableWriter } from '../../../tables/table-writer.ts';
import { addColumns, toRow, type TableContext } from '../../../tables/table.ts';
import { membersOf } from './places.ts';

const USUAL =
  /^(items|data|results?|records|rows|values?|entries|list|hits|edges|nodes|elements|content|features)$/i;
const ASIDE = /^_?(errors?|warnings|links|included|includes|meta|facets|aggregations)$/i;

const listsIn = (body: Json) =>
  membersOf(body).filter(
    ({ path, value }) => Array.isArray(value) && !path.some((key) => ASIDE.test(key)),
  );

const namesOf = (lists: { path: Path }[]) =>
  lists
    .slice(0, 8)
    .map(({ path }) => (path.length > 0 ? formatPath(path) : '$'))
    .join(', ');

/** Where an answer has its items. Undefined if it has no list, and an error if that is not obvious. */
export function detectItems(body: Json, call: string): Path | undefined {
  const lists = listsIn(body);
  const usual = lists.filter(({ key }) => USUAL.test(key));
  const ofObjects = lists.filter(({ value }) => isObject(valueAt(value, [0])));
  const [only] = [lists, usual, ofObjects].find(({ length }) => length === 1) ?? [];
  if (only || lists.length === 0) return only?.path;
  throw new Error(
    `${call} answered with several lists: ${namesOf(lists)}. Say in "items" which one is meant.`,
  );
}

/** Many APIs, and all of GraphQL, report an error with the status 200. */
function errorIn(body: Json): string | undefined {
  if (!isObject(body)) return undefined;
  const errors = body.errors ?? body.error;
  const isEmpty = !errors || (typeof errors === 'object' && Object.keys(errors).length === 0);
  const hasFailed = !isEmpty || body.ok === false || body.success === false;
  return hasFailed ? JSON.stringify(isEmpty ? body : errors).slice(0, 500) : undefined;
}

/** Some APIs leave an empty list out. Anything else without its list is not a page. */
export function itemsOf(
  body: Json,
  path: Path | undefined,
  call: string,
  isFirst: boolean,
): Json[] {
  const items = path && valueAt(body, path);
  const error = Array.isArray(items) && items.length > 0 ? undefined : errorIn(body);
  if (error) throw new Error(`${call} answered with an error: ${error}`);
  if (Array.isArray(items)) return items;
  if (body === null) return [];
  if (!path) throw new Error(`${call} answered with no list of items.`);
  const lists = listsIn(body);
  if (items === null || (items === undefined && (!isFirst || lists.length === 0))) return [];
  const found = items === undefined ? 'nothing' : typeName(items);
  const hint = lists.length > 0 ? ` It has a list at ${namesOf(lists)}.` : '';
  throw new Error(
    `${call} answered with ${found} at "${formatPath(path) || '$'}", where its items should be.${hint}`,
  );
}

const asObject = (item: Json): JsonObject => (isObject(item) ? item : { value: item });

/** The last item may bring a new key, so one pass finds the columns and a second stores rows. */
export async function tableOf(
  portions: () => AsyncIterable<Json[]> | Iterable<Json[]>,
  { blobs, signal }: TableContext,
): Promise<TableHandle> {
  const keys = new Set<string>();
  for await (const items of portions()) addColumns(keys, items.map(asObject));
  const columns = [...keys];
  const writer = new TableWriter(blobs);
  for await (const items of portions()) {
    signal.throwIfAborted();
    await writer.add(items.map((item) => toRow(asObject(item), columns)));
  }
  return writer.finish(columns);
}
