import { findOne } from 'domutils';
import { innerHtml, type HtmlRoot } from '../../documents/html/parse.ts';
import { own, type Json } from '../../flow/json.ts';
import { LIMITS } from '../../tables/limits.ts';
import { TableWriter } from '../../tables/table-writer.ts';
import { counted } from '../../tables/wording.ts';
import type { HtmlField } from './index.ts';
import { isElement, openPage, textOf, type PageContext, type PageJob, type Scope } from './page.ts';
import { finder } from './selectors.ts';

interface Job extends PageJob {
  fields: HtmlField[];
  baseUrl?: string;
}

const absolute = (link: string, base: string | undefined) =>
  URL.canParse(link, base) ? new URL(link, base).href : undefined;

/** As in a browser, the page's own `<base>` comes first. */
function baseOf(page: HtmlRoot, given: string | undefined): string | undefined {
  if (given && !URL.canParse(given))
    throw new Error(`"baseUrl" must be a whole address, such as https://example.com/page.`);
  const declared = findOne(
    ({ name, attribs }) => name === 'base' && 'href' in attribs,
    page.children,
  )?.attribs.href;
  return absolute(declared ?? '', given || undefined);
}

/** Gives a function from an item to its cells, and one that logs the fields that found nothing. */
function fieldReaders(page: HtmlRoot, { fields, baseUrl }: Job, context: PageContext) {
  const base = baseOf(page, baseUrl);
  const links = finder('[href], [src]', 'A link', context.now);
  const unmatched = new Set(fields);
  let characters = 0;

  function take(scope: Scope, { take, attribute }: HtmlField): string | null {
    const attributes = isElement(scope) ? scope.attribs : {};
    if (take === 'html') return innerHtml(scope);
    if (take === 'link') {
      const { href, src } =
        (attributes.href ?? attributes.src) === undefined
          ? (links.first(scope)?.attribs ?? {})
          : attributes;
      const link = (href ?? src)?.trim();
      return link === undefined ? null : (absolute(link, base) ?? link);
    }
    if (take === 'text') return textOf(scope);
    return (own(attributes, attribute?.toLowerCase() ?? '') as string | undefined) ?? null;
  }

  function counting(scope: Scope, field: HtmlField) {
    const value = take(scope, field);
    if (value !== null) unmatched.delete(field);
    // Nested matches repeat each other's text.
    if ((characters += (value?.length ?? 0) + 1) <= LIMITS.listedCharacters) return value;
    const limit = counted(LIMITS.listedCharacters, 'character');
    throw new Error(`The fields take more than ${limit}. Make their selectors narrower.`);
  }

  const readers = fields.map((field) => {
    const selector = field.selector?.trim();
    const find = selector
      ? finder(selector, `The selector of "${field.name}"`, context.now)
      : undefined;
    return (scope: Scope): Json => {
      if (field.all) return (find?.all(scope) ?? [scope]).map((match) => counting(match, field));
      const match = find ? find.first(scope) : scope;
      return match && counting(match, field);
    };
  });
  return {
    cellsOf: (scope: Scope) => readers.map((read) => read(scope)),
    report: () => unmatched.forEach(({ name }) => context.log(`Nothing was found for "${name}".`)),
  };
}

export async function extract(job: Job, context: PageContext): Promise<Json> {
  const page = await openPage(job, context);
  const { cellsOf, report } = fieldReaders(page, job, context);
  const cells = cellsOf(page);
  report();
  return Object.fromEntries(job.fields.map(({ name }, at) => [name, cells[at] ?? null]));
}

export async function extractItems(job: Job & { selector: string }, context: PageContext) {
  const page = await openPage(job, context);
  const { cellsOf, report } = fieldReaders(page, job, context);
  const items = finder(job.selector, '"selector"', context.now).all(page);
  const writer = new TableWriter(context.blobs);
  for (const [done, item] of items.entries()) {
    context.signal.throwIfAborted();
    context.progress({ done, total: items.length, unit: 'rows' });
    await writer.add([cellsOf(item)]);
  }
  if (items.length > 0) report();
  else context.log(`Nothing fits "${job.selector}". What a page's scripts add is not in its HTML.`);
  return writer.finish(job.fields.map(({ name }) => name));
}
