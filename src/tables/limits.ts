/** Bounds on what has to be held in memory at once. Everything else streams. */
export const LIMITS = {
  /** A sort, join or grouping that would hold more than this works through storage. */
  heldRows: 50_000,
  heldCharacters: 8_000_000,
  /** How many stored parts are written, or merged, side by side. */
  spillWays: 32,
  /** What shares one key cannot be split into parts. */
  keyRows: 500_000,
  keyCharacters: 128_000_000,
  /** What a join may add by pairing keys that repeat on both sides. */
  multipliedRows: 5_000_000,
  multipliedCharacters: 1_000_000_000,
  pivotColumns: 1000,
  labelCharacters: 1000,
  chartPoints: 20_000,
  chartBars: 200,
  chartSeries: 12,
  distinctValues: 2_000_000,
  listedRows: 100_000,
  listedCharacters: 64_000_000,
  textBytes: 32_000_000,
  rowCharacters: 16_000_000,
  columns: 20_000,
  rowDepth: 1000,
  sharedStringBytes: 256_000_000,
};
