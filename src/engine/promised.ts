/** For a synchronous store behind a port, whose callers expect a rejection and not a throw. */
export function promised<T>(work: () => T): Promise<T> {
  return new Promise((resolve) => resolve(work()));
}
