/** Bytes from `start` up to, but not including, `end`. What lies past the end is left out. */
export interface ByteRange {
  /** Default: 0. */
  start?: number;
  /** Default: the size. */
  end?: number;
}

export function checkRange({ start = 0, end = Infinity }: ByteRange): Required<ByteRange> {
  const isOffset = (value: number) => Number.isSafeInteger(value) && value >= 0;
  if (isOffset(start) && (isOffset(end) || end === Infinity) && start <= end) return { start, end };
  throw new RangeError(
    `A range of bytes needs whole numbers with 0 ≤ start ≤ end, but has start ${start} and end ${end}.`,
  );
}
