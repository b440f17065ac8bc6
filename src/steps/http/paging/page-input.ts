import { findCredentials } from '../../../flow/credentials.ts';
import { isObject, type Json } from '../../../flow/json.ts';
import { valueAt } from '../../../flow/path.ts';
import { parseExactJson } from '../../../tables/exact-json.ts';
import type { LongNumbers } from '../../../tables/long-numbers.ts';
import type { Paging } from '../options.ts';
import { pathIn, withValueAt } from './places.ts';
import { withoutParameter } from '../prepare.ts';
import { SECRET_USE, type RequestInput } from '../request.ts';

/* The input of the request for one page, made from the step's. */

type Position = string | number;

/** A body that is written out as JSON text can take a counter too. */
export function withOpenBody(input: RequestInput, seen?: LongNumbers): RequestInput {
  const { body, bodyType, headers = {}, paging } = input;
  const isJson = bodyType
    ? bodyType === 'json'
    : Object.values(headers).some((value) => /[/+]json/.test(String(value)));
  const mayTake = paging?.by !== 'link' && (paging?.in ?? 'body') === 'body';
  if (typeof body !== 'string' || !isJson || !mayTake) return input;
  try {
    return { ...input, body: parseExactJson(body, seen) };
  } catch {
    return input;
  }
}

/** Where the counter or cursor goes, and what the step has there to begin with. */
export function slotOf(input: RequestInput, paging: Paging) {
  const name = paging.name || paging.by;
  const body = input.body as Json | undefined;
  const path = () => pathIn(body, name);
  const inBody = isObject(body) || Array.isArray(body);
  const isInBody = paging.in === undefined && inBody && valueAt(body, path()) !== undefined;
  const place = paging.in ?? (isInBody ? 'body' : 'query');
  const given = {
    body: () => valueAt(body, path()),
    header: () => valueAt(input.headers, [name]),
    query: () => valueAt(input.query, [name]) ?? new URL(input.url).searchParams.get(name),
  }[place]();

  function inputAt(position: Position): RequestInput {
    if (place === 'header') return { ...input, headers: { ...input.headers, [name]: position } };
    if (place === 'body') {
      const value = typeof given === 'string' ? String(position) : position;
      return { ...input, body: withValueAt(body, path(), value) };
    }
    const url = withoutParameter(input.url, name);
    return { ...input, url, query: { ...input.query, [name]: position } };
  }
  const isCount = typeof given === 'number' || (typeof given === 'string' && /^\d+$/.test(given));
  return {
    inputAt,
    start: paging.start ?? (isCount ? Number(given) : paging.by === 'page' ? 1 : 0),
  };
}

/** A server behind a proxy often gives its own address with http. */
export function linkFrom(link: string, base: URL): URL {
  const url = URL.canParse(link, base) ? new URL(link, base) : undefined;
  if (!url || !/^https?:$/.test(url.protocol))
    throw new Error('The next link is not a web address.');
  if (base.protocol === 'https:' && url.host === base.host) url.protocol = 'https:';
  return url;
}

/** The keys and tokens of a request whose secrets are filled in. */
export const credentialsOf = ({ body, ...head }: RequestInput) =>
  findCredentials(head, SECRET_USE).map(({ value }) => value);

/**
 * A link stands for the whole query, but servers tend to leave the key out of it, so that is added.
 * Another origin gets a bare GET.
 */
export function inputForLink(
  input: RequestInput,
  link: URL,
  isKey: (value: string) => boolean,
): RequestInput {
  const { url, auth, query = {}, headers = {}, body, bodyType, files, ...rest } = input;
  const first = new URL(url);
  if (link.origin !== first.origin) {
    const accepts = Object.entries(headers).filter(
      ([name, value]) => /^accept(-language)?$/i.test(name) && !isKey(String(value)),
    );
    return { ...rest, method: 'GET', url: link.href, headers: Object.fromEntries(accepts) };
  }
  const keys = [...first.searchParams, ...Object.entries(query)].filter(
    ([name, value]) => typeof value === 'string' && isKey(value) && !link.searchParams.has(name),
  );
  return { ...input, url: link.href, query: Object.fromEntries(keys) };
}
