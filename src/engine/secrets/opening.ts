import { findCredentials } from '../../flow/credentials.ts';
import { isObject, mapValues, type Json } from '../../flow/json.ts';
import { allows, originOf } from '../../flow/origins.ts';
import { secretsIn } from '../../flow/secrets.ts';
import { finalFailure } from '../task.ts';
import { Censor } from './censor.ts';
import { fill, fillAddress } from './fill.ts';
import type { Opened, SecretGuard } from './guard.ts';
import { fetchGuarded } from './redirects.ts';
import { originalOf, redactResponse } from './response.ts';
import { seal, unseal } from './sealing.ts';
import { findSecret, obstacleTo, type Secret } from './store.ts';

/* The part of `SecretGuard` that is loaded only when a step makes a request. */

const unavailable = (message: string) => finalFailure('SECRET_UNAVAILABLE', message);
const addressOf = (target: RequestInfo | URL) =>
  target instanceof Request ? target.url : String(target);

/** From now on, all that the attempt leaves behind is rid of these secrets too. */
function hide(guard: SecretGuard, secrets: readonly Secret[]): Censor | undefined {
  const known = guard.censor?.secrets ?? [];
  const more = secrets.filter(
    ({ value, fault }) => !fault && !known.some((it) => it.value === value),
  );
  if (more.length > 0) guard.censor = new Censor([...known, ...more]);
  return guard.censor;
}

/** A server may echo a secret that it was sent earlier, so all that it may have had are looked for. */
export async function redacted(guard: SecretGuard, response: Response, target: RequestInfo | URL) {
  const origins = [addressOf(target), response.url].flatMap((url) => originOf(url) ?? []);
  const all = (await guard.store?.list()) ?? [];
  const censor = hide(
    guard,
    all.filter((it) => origins.some((origin) => allows(it.origins, origin))),
  );
  return censor ? redactResponse(response, new Censor(censor.secrets, guard.tell)) : response;
}

export async function open<T>(guard: SecretGuard, given: T, url?: string): Promise<Opened<T>> {
  const { store, use, written } = guard;
  const names = new Set(use ? secretsIn(written).map(({ name }) => name) : []);
  const all = names.size > 0 ? ((await store?.list()) ?? []) : [];
  hide(
    guard,
    [...names].flatMap((name) => findSecret(all, name) ?? []),
  );

  const used = new Map<string, Secret>();
  const address = use?.address;
  const field = address !== undefined && isObject(given) ? given[address] : undefined;
  const named = url === undefined || url === field ? undefined : originOf(url);
  const valueOf = (name: string) => {
    const secret = names.has(name) ? findSecret(all, name) : undefined;
    if (secret && !secret.fault) return used.set(name, secret).get(name)?.value ?? '';
    const origin = named ?? (typeof field === 'string' ? originOf(field) : undefined);
    throw unavailable(
      obstacleTo({ name, origin, local: use?.local }, secret ? all : [], store) ?? '',
    );
  };
  const fillField = (value: Json, key: string) => {
    if (!use?.fields.includes(key)) return value;
    const isAddress = key === address && typeof value === 'string';
    return isAddress ? fillAddress(value, key, valueOf) : fill(value, valueOf);
  };
  const input = names.size > 0 && isObject(given) ? (mapValues(given, fillField) as T) : given;

  function insistOn(origin: string | undefined) {
    for (const [name, secret] of used) {
      if (origin === undefined)
        throw unavailable(
          `The secret "${name}" can go only to an address that starts with https:// or http://.`,
        );
      const obstacle = obstacleTo({ name, origin }, [secret], store);
      if (obstacle !== undefined) throw unavailable(obstacle);
    }
  }
  const filled = address !== undefined && isObject(input) ? input[address] : undefined;
  if (!use?.local) insistOn(named ?? (typeof filled === 'string' ? originOf(filled) : undefined));

  // A body may be large, and is mostly data.
  const head = use && { ...use, fields: use.fields.filter((name) => name !== 'body') };
  const literals = findCredentials(given as Json, head).map((it) => ({ ...it, name: it.kind }));
  if (literals.length > 0) guard.literals = new Censor(literals);

  const fetch: typeof globalThis.fetch = async (target, options = {}) => {
    if (used.size === 0) return guard.fetch(target, options);
    if (target instanceof Request)
      throw new TypeError('With a secret, give fetch a URL and options, not a Request.');
    insistOn(originOf(addressOf(target)));
    const sent = new Censor([...used.values()]);
    const response = await fetchGuarded(guard.send, new URL(target), options, sent).catch(
      (error: unknown) => {
        throw sent.error(error);
      },
    );
    return redacted(guard, response, target);
  };
  return {
    input,
    fetch,
    original: originalOf,
    seal: (text) => (guard.censor ? seal(text, guard.censor) : [text]),
    async unseal(sealed) {
      // After a crash no response has told the guard yet which secrets this origin knows.
      const gaps = sealed.flatMap((part) => (typeof part === 'string' ? [] : part.secret));
      const now = gaps.length > 0 ? ((await store?.list()) ?? []) : [];
      const secrets = gaps.flatMap((name) => findSecret(now, name) ?? []);
      hide(guard, secrets);
      for (const secret of secrets) used.set(secret.name, secret);
      return unseal(sealed, new Censor(secrets));
    },
  };
}
