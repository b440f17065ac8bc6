/** How many items go by before the caller gets to store them, and to hear of a cancel. */
const PORTION = 1000;

interface Cursor<Item> {
  /** Its place among the sources, which settles ties. */
  rank: number;
  source: AsyncIterator<Item[]>;
  batch: Item[];
  next: number;
}

/** Merges sources that are each in order. Of equal items, those of an earlier source come first. */
export async function* merge<Item>(
  sources: AsyncIterable<Item[]>[],
  compare: (a: Item, b: Item) => number,
): AsyncGenerator<Item[]> {
  const head = ({ batch, next }: Cursor<Item>) => batch[next] as Item;
  /** In order of their heads, the least last. */
  const cursors: Cursor<Item>[] = [];

  function insert(cursor: Cursor<Item>): void {
    let [low, high] = [0, cursors.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      const other = cursors[middle] as Cursor<Item>;
      if ((compare(head(other), head(cursor)) || other.rank - cursor.rank) > 0) low = middle + 1;
      else high = middle;
    }
    cursors.splice(low, 0, cursor);
  }

  async function refill({ rank, source }: Pick<Cursor<Item>, 'rank' | 'source'>): Promise<void> {
    let read = await source.next();
    while (!read.done && read.value.length === 0) read = await source.next();
    if (!read.done) insert({ rank, source, batch: read.value, next: 0 });
  }

  for (const [rank, source] of sources.entries()) {
    await refill({ rank, source: source[Symbol.asyncIterator]() });
  }
  let merged: Item[] = [];
  for (let cursor = cursors.pop(); cursor; cursor = cursors.pop()) {
    merged.push(head(cursor));
    const isSpent = ++cursor.next === cursor.batch.length;
    // Handing over at the end of each batch keeps a portion of very long rows small too.
    if (isSpent || merged.length === PORTION) {
      yield merged;
      merged = [];
    }
    if (isSpent) await refill(cursor);
    else insert(cursor);
  }
}
