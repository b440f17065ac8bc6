/** Two of HTTP's three date formats name their zone. The third is in GMT as well. */
function timeOf(date: string | null): number {
  if (!date || !/^[a-z]{3,9},? .*\d:\d\d:\d\d|^\d{4}-.*(Z|[+-][\d:]+)$/i.test(date)) return NaN;
  return Date.parse(/:\d\d \d{4}$/.test(date) ? `${date} GMT` : date);
}

/** Beyond this the header is taken for a mistake, such as a point in time given in seconds. */
const LONGEST = 31 * 86_400_000;

/** The pause that a server asks for, in milliseconds. */
export function retryAfterOf(headers: Headers, now: number): number | undefined {
  const value = headers.get('Retry-After');
  // Measured against the server's own clock where it shows, since this device's may be wrong.
  const sent = timeOf(headers.get('Date'));
  const pause = /^\d+(\.\d+)?$/.test(value ?? '')
    ? Math.ceil(Number(value) * 1000)
    : timeOf(value) - (Number.isNaN(sent) ? now : sent);
  return pause <= LONGEST ? Math.max(0, pause) : undefined;
}
