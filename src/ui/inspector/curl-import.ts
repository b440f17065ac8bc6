import { isObject, type Json, type JsonObject } from '../../flow/json.ts';
import { parseCurl } from '../../steps/http/curl/parse.ts';
import { request } from '../../steps/http/request.ts';
import { holdBack } from '../secrets/held.ts';

/** What a command replaces. Paging, limits and the like stay as they are. */
const OWN = ['url', 'method', 'auth', 'query', 'headers', 'bodyType', 'body', 'files'];

/** A command as it may go into the document: its credentials are on this device, and on offer. */
export async function importCurl(command: string, step: string) {
  const { input: parsed, notes } = parseCurl(command);
  const { input } = await holdBack({ id: step, component: request.name, input: parsed });
  function into(present: Json | undefined): JsonObject {
    const kept = Object.entries(isObject(present) ? present : {});
    return {
      ...input,
      ...Object.fromEntries(kept.filter(([name]) => !OWN.includes(name) && !(name in input))),
    };
  }
  return { into, notes };
}
