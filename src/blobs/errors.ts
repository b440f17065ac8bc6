/**
 * `NEWER_FORMAT` is for what a later Millrace stored, and `UNSUPPORTED` for a `ChunkStore` that
 * lacks an optional member.
 */
export type BlobErrorCode =
  'NOT_FOUND' | 'DAMAGED' | 'TOO_LARGE' | 'INVALID' | 'NEWER_FORMAT' | 'UNSUPPORTED';

/** What a blob store refuses. A failure of the storage under it comes through as it is. */
export class BlobError extends Error {
  override readonly name = 'BlobError';

  constructor(
    readonly code: BlobErrorCode,
    message: string,
  ) {
    super(message);
  }
}

const ADVICE = 'If it is a file, choose the file again.';

/** @internal */
export const missing = (id: string) =>
  new BlobError('NOT_FOUND', `The data ${id.slice(0, 12)} is not on this device. ${ADVICE}`);

/** @internal */
export const damaged = (id: string) =>
  new BlobError('DAMAGED', `The stored data ${id.slice(0, 12)} is damaged. ${ADVICE}`);

/** @internal */
export const hasCode = (error: unknown, code: BlobErrorCode) =>
  error instanceof BlobError && error.code === code;

/** @internal */
export function checkWhole(name: string, value: number, least: number, most = Infinity): void {
  if (Number.isSafeInteger(value) && value >= least && value <= most) return;
  const span = most === Infinity ? `of ${least} or more` : `from ${least} to ${most}`;
  throw new BlobError('INVALID', `${name} must be a whole number ${span}, but is ${value}.`);
}

/** As IndexedDB, SQLite and the file system each say it. @internal */
export function isDiskFull(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  const { name, code, cause } = error as Error & { code?: unknown };
  const signs = ['QuotaExceededError', 'SQLITE_FULL', 'ENOSPC', 'EDQUOT'];
  return signs.includes(name) || signs.includes(String(code)) || isDiskFull(cause);
}
