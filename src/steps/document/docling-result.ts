import { z } from 'zod';
import { DOCUMENT_LIMITS } from '../../documents/limits.ts';
import { PAGE_BREAK } from '../../documents/markdown/inline.ts';
import type { Draft } from '../../documents/store.ts';
import { firstHeading, withUnixLines } from '../../documents/text.ts';
import type { Json } from '../../flow/json.ts';

/** Docling escapes `<` in text, so no document can hold this. */
export const PAGE_MARK = '<!-- millrace page break -->';

const pageNumber = z.int().min(1).max(DOCUMENT_LIMITS.pages);
const items = z
  .array(
    z.object({
      content_layer: z.string().optional(),
      prov: z.array(z.object({ page_no: pageNumber })).default([]),
    }),
  )
  .default([]);
const layoutSchema = z.object({
  pages: z.record(z.string(), z.object({ page_no: pageNumber })).default({}),
  texts: items,
  tables: items,
  pictures: items,
});
type Layout = z.output<typeof layoutSchema>;

const resultSchema = z.object({
  status: z.string().optional(),
  errors: z.array(z.union([z.string(), z.object({ error_message: z.string() })])).catch([]),
  document: z
    .object({ md_content: z.string().nullish(), json_content: layoutSchema.nullish().catch(null) })
    .nullish(),
});

const ascending = (numbers: number[]) => [...new Set(numbers)].sort((a, b) => a - b);

/** Docling puts one mark between pages that have content, however many empty ones lie between. */
function pagesOfParts(count: number, layout: Layout | null | undefined) {
  if (!layout) return { numbers: Array.from({ length: count }, (_, at) => at + 1), last: count };
  const all = ascending(Object.values(layout.pages).map((page) => page.page_no));
  const shown = [...layout.texts, ...layout.tables, ...layout.pictures].filter(
    ({ content_layer: layer = 'body' }) => layer === 'body',
  );
  const filled = ascending(shown.flatMap(({ prov }) => prov[0]?.page_no ?? []));
  const numbers = [all, filled].find(({ length }) => length === count);
  return numbers && { numbers, last: all.at(-1) ?? 0 };
}

export function draftFrom(name: string, result: Json, log: (line: string) => void): Draft {
  const { status, errors = [], document: content } = resultSchema.safeParse(result).data ?? {};
  const said = errors
    .map((error) => (typeof error === 'string' ? error : error.error_message))
    .join(' ')
    .slice(0, 500);
  if (status === 'failure' || status === 'skipped' || typeof content?.md_content !== 'string') {
    throw new Error(
      `Docling could not convert "${name}". ${said || 'It gave no Markdown and no reason.'}`,
    );
  }
  if (status === 'partial_success')
    log(`Docling converted only a part of "${name}". ${said}`.trim());

  const parts = withUnixLines(content.md_content)
    .replaceAll(PAGE_BREAK, ' ')
    .split(PAGE_MARK)
    .map((part) => part.replace(/^\n+/, '').trimEnd());
  if (parts.every((part) => part.replaceAll('<!-- image -->', '').trim() === '')) {
    throw new Error(
      `Docling found no text in "${name}". Set "ocr" to always, or name its "languages".`,
    );
  }
  const paging = pagesOfParts(parts.length, content.json_content);
  if (!paging && parts.length > 1)
    log("Docling's page breaks do not match its pages, so page numbers are left out.");

  let page = 1;
  const breaksTo = (next = page) => PAGE_BREAK.repeat(Math.max(0, next - page));
  const lastFilled = parts.findLastIndex(Boolean);
  const markdown = parts.map((part, at) => {
    const breaks = breaksTo(paging?.numbers[at]);
    page += breaks.length;
    return breaks + (part && part + (at === lastFilled ? '\n' : '\n\n'));
  });
  return {
    markdown: [...markdown, breaksTo(paging?.last)],
    title: firstHeading(parts.join('\n\n')),
    isPaged: paging !== undefined,
  };
}
