import { isFileHandle } from '../../blobs/file.ts';
import type { StepContext } from '../../engine/step-context.ts';
import { isObject, typeName, type Json, type JsonObject } from '../../flow/json.ts';
import { isTableHandle } from '../../tables/handle.ts';
import { listRows } from '../../tables/table.ts';

const FORM = 'application/x-www-form-urlencoded';

/** What to send, and the media type that it has unless the step names one. */
export async function encodeBody(body: Json, contentType: string | null, context: StepContext) {
  if (body === null) return undefined;
  if (typeof body === 'string') return { content: body, type: 'text/plain; charset=utf-8' };
  if (isFileHandle(body)) {
    return { content: await context.blobs.bytes(body.blob), type: body.mediaType };
  }
  if (contentType?.toLowerCase().startsWith(FORM)) {
    if (!isObject(body)) throw new Error(`A form must be an object, but is ${typeName(body)}.`);
    return { content: encodeForm(body), type: FORM };
  }
  return { content: JSON.stringify(await withRows(body, context)), type: 'application/json' };
}

/** As in a query: a list repeats its name, and null is left out. */
export function encodeForm(fields: JsonObject): string {
  const form = new URLSearchParams();
  for (const [name, values] of Object.entries(fields)) {
    for (const value of Array.isArray(values) ? values : [values]) {
      if (value === null || name === '') continue;
      form.append(name, typeof value === 'string' ? value : JSON.stringify(value));
    }
  }
  return form.toString();
}

/** A handle means nothing to another system, so each table is sent as its rows. */
async function withRows(value: Json, context: StepContext): Promise<Json> {
  if (isTableHandle(value)) return listRows(value, context);
  if (Array.isArray(value)) return Promise.all(value.map((item) => withRows(item, context)));
  if (!isObject(value)) return value;
  const entries = Object.entries(value).map(
    async ([key, item]) => [key, await withRows(item, context)] as const,
  );
  return Object.fromEntries(await Promise.all(entries));
}
