import { toValue, type Liquid } from 'liquidjs';
import { isObject, own, type Json } from '../../flow/json.ts';
import { valueAt } from '../../flow/path.ts';
import { didYouMean } from '../../flow/suggest.ts';

/** Has one of Liquid's filters get other arguments. Its input is the first. */
export function wrapFilter(liquid: Liquid, name: string, change: (given: unknown[]) => unknown[]) {
  const filter = liquid.filters[name];
  if (typeof filter !== 'function') throw new Error(`Liquid has no filter "${name}".`);
  liquid.registerFilter(name, function (...given: unknown[]) {
    return Reflect.apply(filter, this, change(given)) as unknown;
  });
}

const itemsOf = (list: unknown) => [toValue(list) ?? []].flat() as Json[];
const isKeyIn = (items: Json[], field: string) =>
  items.some((item) => isObject(item) && own(item, field) !== undefined);

/** A field of each item, by its very name or else by a path. One that no item has is an error. */
export function cellsOf(list: unknown, field?: string): (Json | undefined)[] {
  const items = itemsOf(list);
  if (field === undefined) return items;
  const path = isKeyIn(items, field) ? [field] : field.split('.');
  const cells = items.map((item) => valueAt(item, path));
  if (items.length === 0 || cells.some((cell) => cell !== undefined)) return cells;
  const hint = didYouMean(field, isObject(items[0]) ? Object.keys(items[0]) : []);
  throw new Error(`No item of the list has "${field}".${hint}`);
}

/** Liquid's own take a misspelt field for an empty one, and end a field's name at a space. */
export function checkFields(liquid: Liquid): void {
  liquid.registerFilter('map', (list, field: string) =>
    cellsOf(list, field).map((cell) => cell ?? null),
  );
  for (const name of ['sort', 'sort_natural']) {
    wrapFilter(liquid, name, ([list, field]) => {
      cellsOf(list, field as string | undefined);
      return [list, field];
    });
  }
  for (const name of ['where', 'reject', 'find', 'find_index', 'has', 'group_by']) {
    wrapFilter(liquid, name, ([list, field, ...rest]) => {
      const key = String(field);
      cellsOf(list, key);
      return [list, isKeyIn(itemsOf(list), key) ? `[${JSON.stringify(key)}]` : key, ...rest];
    });
  }
}
