import type { BlobStore } from '../blobs/store.ts';
import type { DocumentHandle } from './handle.ts';

export const PAGE_INDEX_VERSION = 1;

export interface PageIndex {
  version: number;
  /** Where in the Markdown each page begins, in UTF-16 code units. Empty without pages. */
  starts: number[];
}

/** The Markdown, or as much of it as `limit` bytes hold, and where its pages begin. */
export async function readDocument(blobs: BlobStore, source: DocumentHandle, limit?: number) {
  const { version, starts } = (await blobs.json(source.pageIndex.blob)) as PageIndex;
  if (version > PAGE_INDEX_VERSION) {
    throw new Error(`"${source.name}" was converted by a newer Millrace. Update to read it.`);
  }
  const bytes = await blobs.bytes(source.blob, limit ? { start: 0, end: limit } : undefined);
  // Streaming holds back a character that the limit cut in two.
  const markdown = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes, { stream: true });
  return { markdown, starts };
}

/** How many of the ascending numbers are at most `value`. Of page starts, that is its page. */
export function countUpTo(ascending: number[], value: number): number {
  let [low, high] = [0, ascending.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((ascending[middle] ?? 0) <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

const LISTED_RANGES = 12;

/** `page 3`, `pages 1–4, 9`. */
export function listPages(pages: number[]): string {
  const ranges: [number, number][] = [];
  for (const page of pages) {
    const last = ranges.at(-1);
    if (last?.[1] === page - 1) last[1] = page;
    else ranges.push([page, page]);
  }
  const listed = ranges.slice(0, LISTED_RANGES).map((range) => [...new Set(range)].join('–'));
  const more = ranges.length > LISTED_RANGES ? ' and more' : '';
  return `${pages.length === 1 ? 'page' : 'pages'} ${listed.join(', ')}${more}`;
}
