import { storeFile } from '../../blobs/file.ts';
import { BlobStore } from '../../blobs/store.ts';
import { MemoryChunks } from '../../blobs/memory-chunks.ts';
import { readTable } from '../read/read-table.ts';
import type { ReadOptions } from '../read/options.ts';
import { TableWriter } from '../table-writer.ts';
import { listRows, openTable } from '../table.ts';

/** Hands out every blob a few bytes at a time, to put borders inside characters and cells. */
class TricklingStore extends BlobStore {
  constructor(
    chunks,
    private readonly size: number,
  ) {
    super(chunks);
  }

  override async *stream(id, range) {
    for await (const bytes of super.stream(id, range)) {
      for (let at = 0; at < bytes.length; at += this.size) yield bytes.slice(at, at + this.size);
    }
  }
}

export function tableContext(pieceSize = Infinity) {
  const chunks = new MemoryChunks();
  const controller = new AbortController();
  const logged: string[] = [];
  return {
    chunks,
    controller,
    logged,
    blobs: new TricklingStore(chunks, pieceSize),
    signal: controller.signal,
    progress: () => undefined,
    log: (line: string) => void logged.push(line),
  };
}

export async function read(
  content: string | Uint8Array,
  { name = 'data.csv', ...options }: ReadOptions & { name?: string } = {},
  context = tableContext(),
) {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  const table = await readTable(await storeFile(context.blobs, name, bytes), options, context);
  return { table, rows: await listRows(table, context), log: context.logged.join('\n') };
}

export async function store(objects, context) {
  const { columns, batches } = openTable(objects, context);
  const writer = new TableWriter(context.blobs);
  for await (const batch of batches) await writer.add(batch);
  return writer.finish(columns);
}

/** One object for each value, under the key `v`. */
export const column = (values) => values.map((v) => ({ v }));

export const numbered = (length: number) =>
  Array.from({ length }, (_, id) => ({ id, note: 'x'.repeat(100) }));
