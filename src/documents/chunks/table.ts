import type { TableHandle } from '../../tables/handle.ts';
import { TableWriter } from '../../tables/table-writer.ts';
import type { TableContext } from '../../tables/table.ts';
import { CHUNK_COLUMNS } from '../handle.ts';
import { countUpTo } from '../pages.ts';
import { splitIntoChunks, type ChunkOptions } from './split.ts';

export async function chunkTable(
  markdown: string,
  pageStarts: number[],
  options: ChunkOptions,
  { blobs, signal, nextTurn }: TableContext,
): Promise<TableHandle> {
  const writer = new TableWriter(blobs);
  const pageAt = (offset: number) => countUpTo(pageStarts, offset) || null;
  let index = 0;
  for (const { start, end, headings } of splitIntoChunks(markdown, options)) {
    if (index % 1000 === 999) await nextTurn?.();
    signal.throwIfAborted();
    const text = markdown.slice(start, end);
    await writer.add([
      [index++, text, headings.join(' > '), pageAt(start), pageAt(end - 1), text.length],
    ]);
  }
  return writer.finish(CHUNK_COLUMNS);
}
