import { isObject, typeName, type Json } from '../../../flow/json.ts';
import { valueAt } from '../../../flow/path.ts';
import type { Paging } from '../options.ts';
import { lookUp, membersOf } from './places.ts';
import { nextInLinkHeader } from './link-header.ts';

/** What a page says about those after it. */
export interface Signs {
  /** A link or cursor. Null if the page says that there is none, undefined if it says nothing. */
  next?: string | number | null;
  hasMore?: boolean;
  total?: number;
  totalPages?: number;
  /** What only looks like a total. It ends no listing, but one that falls short of it is reported. */
  announced?: number;
}

interface Page {
  body: Json;
  headers: Headers;
}

const LINK_KEY = /^(@?odata\.)?next[_-]?(page|records)?[_-]?(url|uri|link|href)?$/i;
/** The surest first: a bare `cursor` may be the page's own. */
const CURSOR_KEYS = [
  /^(next_?(page_?)?(cursor|token|cursor_?mark)|end_?cursor|(next_?)?continuation_?token)$/i,
  /^(next|next_?page|after)$/i,
  /^cursor$/i,
];
const MORE_KEY = /^(has_?(more|next)(_?(page|pages|items|results))?|more)$/i;
const TOTAL_KEY =
  /^(total(_?(count|items|elements|results|records|size))?|(@odata\.)?count|nbHits)$/i;
const LOOKS_LIKE_LINK = /^(https?:\/\/|[/?])|\?.*=/i;

/** A place that the user named is looked for in the body, and then among the headers. */
function named({ body, headers }: Page, place: string): Json | undefined {
  const inBody = lookUp(body, place);
  if (inBody !== undefined || !/^[\w-]+$/.test(place)) return inBody;
  const header = headers.get(place) ?? undefined;
  return header?.startsWith('<') ? (nextInLinkHeader(header) ?? null) : header;
}

/** Some APIs wrap a link in an object. */
const unwrapped = (link: Json | undefined) =>
  isObject(link) ? (link.href ?? link.url ?? link.uri ?? link.link ?? link) : link;

function detectLink({ body, headers }: Page): Json | undefined {
  const header = headers.get('Link') ?? '';
  const members = membersOf(body);
  const listed = members.flatMap(({ key, value }) =>
    key === 'links' && Array.isArray(value) ? value : [],
  );
  const offers = [
    ...members.filter(({ key }) => LINK_KEY.test(key)).map(({ value }) => value),
    ...listed.filter((link) => valueAt(link, ['rel']) === 'next'),
  ].map(unwrapped);
  const saysNone = offers.includes(null) || /rel="?(first|last|prev)/i.test(header);
  return (
    nextInLinkHeader(header) ??
    offers.find((link) => typeof link === 'string' && LOOKS_LIKE_LINK.test(link)) ??
    (saysNone ? null : undefined)
  );
}

function detectCursor({ body }: Page): Json | undefined {
  const members = membersOf(body).filter(
    ({ value }) =>
      value === null ||
      typeof value === 'number' ||
      (typeof value === 'string' && !/^https?:/.test(value)),
  );
  return CURSOR_KEYS.flatMap((keys) => members.filter(({ key }) => keys.test(key)))[0]?.value;
}

function nextOf(page: Page, { by, next: place }: Places): Signs['next'] {
  if (by !== 'link' && by !== 'cursor') return undefined;
  const found = place ? named(page, place) : (by === 'link' ? detectLink : detectCursor)(page);
  const next = by === 'link' ? unwrapped(found) : found;
  if (next === undefined) return undefined;
  if (!next) return null;
  if (typeof next === 'string' || (typeof next === 'number' && by === 'cursor')) return next;
  throw new Error(`"${place ?? ''}" should be the next page's ${by}, but is ${typeName(next)}.`);
}

function flagOf(value: Json | undefined): boolean | undefined {
  if (typeof value === 'string') return !/^(false|0|no|)$/i.test(value);
  return value === undefined ? undefined : Boolean(value);
}

function countAt(page: Page, place: string | undefined): number | undefined {
  const value = place ? (named(page, place) ?? undefined) : undefined;
  if (value === undefined) return undefined;
  if (typeof value !== 'object' && /^\d+$/.test(String(value))) return Number(value);
  throw new Error(`"${place ?? ''}" should be a whole number, but is ${typeName(value)}.`);
}

function detectTotal({ body, headers }: Page): number | undefined {
  const counts = membersOf(body).filter(
    ({ key, path, value }) => path.length <= 2 && TOTAL_KEY.test(key) && Number.isInteger(value),
  );
  return Number(counts[0]?.value ?? headers.get('X-Total-Count')) || undefined;
}

/** Whether the answer to a request without paging says that it is only a part. */
export function hasNextPage(page: Page): boolean {
  const { next, hasMore } = signsOf(page, { by: 'link' });
  const cursor = membersOf(page.body).find(({ key }) => CURSOR_KEYS[0]?.test(key))?.value;
  return hasMore ?? Boolean(next ?? cursor);
}

type Places = Pick<Paging, 'by' | 'next' | 'hasMore' | 'total' | 'totalPages'>;

export function signsOf(page: Page, paging: Places): Signs {
  const hasMore = paging.hasMore
    ? named(page, paging.hasMore)
    : membersOf(page.body).find(
        ({ key, value }) => MORE_KEY.test(key) && typeof value === 'boolean',
      )?.value;
  return {
    next: nextOf(page, paging),
    hasMore: flagOf(hasMore),
    total: countAt(page, paging.total),
    totalPages: countAt(page, paging.totalPages),
    announced: detectTotal(page),
  };
}
