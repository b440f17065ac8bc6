import { Context } from 'liquidjs';
import type { Json } from '../../flow/json.ts';
import { isTableHandle } from '../../tables/handle.ts';
import { listRows, type TableContext } from '../../tables/table.ts';

const MOST_NOTES = 10;

/** Tables become lists of rows. Notes every name on the way, to suggest for a misspelt one. */
export async function opened(
  value: Json,
  names: Set<string>,
  context: TableContext,
): Promise<unknown> {
  if (typeof value !== 'object' || value === null) return value;
  if (isTableHandle(value)) {
    const { columns, rowCount } = value;
    for (const column of columns) names.add(column);
    return Object.assign(await listRows(value, context), { columns, rowCount });
  }
  const entries: [string, unknown][] = [];
  for (const [key, item] of Object.entries(value)) {
    if (!Array.isArray(value)) names.add(key);
    entries.push([key, typeof item === 'object' ? await opened(item, names, context) : item]);
  }
  return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
}

/** A condition may test for a field that is optional, so a name that no value has is only noted. */
export class WatchfulContext extends Context {
  names = new Set<string>();
  readonly absent = new Set<string>();

  override readProperty(...given: Parameters<Context['readProperty']>): unknown {
    const value: unknown = super.readProperty(...given);
    const [, key] = given;
    const isAbsent = value === undefined && typeof key === 'string' && !this.names.has(key);
    if (isAbsent && this.absent.size < MOST_NOTES) this.absent.add(key);
    return value;
  }

  /** For filters such as `where`, to which an item may lack a field that others have. */
  override spawn(scope?: object): Context {
    return Object.assign(super.spawn(scope), { strictVariables: false });
  }
}
