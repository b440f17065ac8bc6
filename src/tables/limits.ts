/** Bounds on what has to be held in memory at once. Everything else streams. */
export const LIMITS = {
  groups: 250_000,
  distinctValues: 2_000_000,
  listedRows: 100_000,
  listedCharacters: 64_000_000,
  textBytes: 32_000_000,
  rowCharacters: 16_000_000,
  columns: 20_000,
};
