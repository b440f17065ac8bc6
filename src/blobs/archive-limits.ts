const MB = 1_000_000;

/** What one archive may hold. An ordinary file shrinks to a tenth, and a bomb to a thousandth. */
export const ARCHIVE_LIMITS = {
  entries: 50_000,
  /** Any archive may expand to this much. */
  freeBytes: 100 * MB,
  /** Beyond that, it may expand to this many times its own size, */
  ratio: 250,
  /** and never to more than this. */
  bytes: 10_000 * MB,
};

/** Throws if an archive of `size` bytes may not expand to `expanded` bytes. */
export function checkExpansion(name: string, size: number, expanded: number): void {
  const { freeBytes, ratio, bytes } = ARCHIVE_LIMITS;
  if (expanded <= Math.min(bytes, Math.max(freeBytes, size * ratio))) return;
  const amount =
    expanded > bytes
      ? `more than ${bytes / MB / 1000} GB`
      : `more than ${freeBytes / MB} MB and more than ${ratio} times its own size`;
  throw new Error(
    `"${name}" expands to ${amount}, which is the limit for an archive. If you trust it, unpack it elsewhere and use the files themselves.`,
  );
}
