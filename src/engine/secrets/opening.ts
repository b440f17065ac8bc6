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

type Call = Parameters<typeof globalThis.fetch>;

const unavailable = (message = '') => finalFailure('SECRET_UNAVAILABLE', message);
const originOfTarget = (target: Call[0]) =>
  originOf(typeof target === 'object' && 'url' in target ? target.url : String(target));

/** From now on, all that the attempt leaves behind is rid of these secrets too. */
function hide(guard: SecretGuard, secrets: readonly Secret[]): void {
  const known = guard.censor?.secrets ?? [];
  const isNew = ({ value, fault }: Secret) => !fault && !known.some((it) => it.value === value);
  if (secrets.some(isNew)) guard.censor = new Censor([...known, ...secrets.filter(isNew)]);
}

/** A server may echo a secret that it was sent earlier, so all that it may have had are looked for. */
export async function fetchRedacted(
  guard: SecretGuard,
  send: typeof globalThis.fetch,
  ...request: Call
) {
  // First, so that a store that fails does not do so after the request has had its effect.
  const all = (await guard.store?.list()) ?? [];
  const response = await send(...request);
  const origins = [originOfTarget(request[0]), originOf(response.url)];
  hide(
    guard,
    all.filter((it) => origins.some((origin) => origin && allows(it.origins, origin))),
  );
  // A refusal is quoted in a message, and may be cut short there in the middle of a token.
  const literals = response.status >= 400 ? (guard.literals?.secrets ?? []) : [];
  const hidden = [...(guard.censor?.secrets ?? []), ...literals];
  return hidden.length > 0 ? redactResponse(response, new Censor(hidden, guard.tell)) : response;
}

/** The input with its values, and the secrets that went into it by the names that it calls them. */
async function filled<T>(guard: SecretGuard, given: T, origin: string | undefined) {
  const { store, use, written } = guard;
  const used = new Map<string, Secret>();
  const names = secretsIn(written).map(({ name }) => name);
  if (!use || names.length === 0 || !isObject(given)) return { input: given, used };

  const all = (await store?.list()) ?? [];
  function valueOf(name: string): string {
    const secret = names.includes(name) ? findSecret(all, name) : undefined;
    if (!secret || secret.fault !== undefined)
      throw unavailable(obstacleTo({ name, origin, local: use?.local }, secret, store));
    used.set(name, secret);
    hide(guard, [secret]);
    return secret.value;
  }
  const input = mapValues(given, (value, field) => {
    if (!use.fields.includes(field)) return value;
    const isAddress = field === use.address && typeof value === 'string';
    return isAddress ? fillAddress(value, field, valueOf) : fill(value, valueOf);
  });
  return { input: input as T, used };
}

export async function open<T>(guard: SecretGuard, given: T, url?: string): Promise<Opened<T>> {
  const { store, use } = guard;
  function destinationOf(input: T): string | undefined {
    const field = (of: T) => (use?.address !== undefined && isObject(of) ? of[use.address] : url);
    const address = url === undefined || url === field(given) ? field(input) : url;
    return typeof address === 'string' ? originOf(address) : undefined;
  }
  const { input, used } = await filled(guard, given, destinationOf(given));

  function insistOn(origin: string | undefined): void {
    for (const [name, secret] of used) {
      const obstacle =
        origin === undefined
          ? `The secret "${name}" can go only to an address that starts with https:// or http://.`
          : obstacleTo({ name, origin }, secret, store);
      if (obstacle !== undefined) throw unavailable(obstacle);
    }
  }
  if (!use?.local) insistOn(destinationOf(input));

  // A body may be large, and is mostly data.
  const head = use && { ...use, fields: use.fields.filter((name) => name !== 'body') };
  const literals = findCredentials(given as Json, head).map((it) => ({ ...it, name: it.kind }));
  if (literals.length > 0) guard.literals = new Censor(literals);

  const sendGuarded: typeof globalThis.fetch = async (target, options = {}) => {
    if (typeof target === 'object' && 'url' in target)
      throw new TypeError('With a secret, give fetch a URL and options, not a Request.');
    insistOn(originOfTarget(target));
    const sent = new Censor([...used.values()]);
    return fetchGuarded(guard.send, new URL(target), options, sent).catch((error: unknown) => {
      throw sent.error(error);
    });
  };
  return {
    input,
    fetch: (...request) =>
      fetchRedacted(guard, used.size > 0 ? sendGuarded : guard.send, ...request),
    original: originalOf,
    seal: (text) => (guard.censor ? seal(text, guard.censor) : [text]),
    async unseal(sealed) {
      // They may be secrets that the step does not name, and that only the server has repeated.
      const gaps = sealed.flatMap((part) => (typeof part === 'string' ? [] : part.secret));
      const all = gaps.length > 0 ? ((await store?.list()) ?? []) : [];
      const secrets = all.filter(({ name, fault }) => gaps.includes(name) && fault === undefined);
      hide(guard, secrets);
      for (const secret of secrets) used.set(secret.name, secret);
      return unseal(sealed, secrets);
    },
  };
}
