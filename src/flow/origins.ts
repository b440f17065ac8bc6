/**
 * Reads where a secret may be sent, from a host or any URL on it: `https://api.example.com`, or
 * `https://*.example.com` for all hosts below one. Throws if it is neither.
 */
export function parseOrigin(written: string): string {
  const text = written.trim();
  const [, scheme = 'https://', wildcard = '', rest = ''] =
    /^([a-z][\w+.-]*:\/\/)?(\*\.)?(.*)$/is.exec(text) ?? [];
  const url = URL.canParse(scheme + rest) ? new URL(scheme + rest) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || !/^([\w.-]+|\[.+\])$/.test(url.hostname)) {
    throw new Error(`"${text}" is not an origin. Write it as https://api.example.com.`);
  }
  if (url.username || url.password) throw new Error('An origin has no user name or password.');
  if (wildcard && !/^[^.]+(\.[^.]+)*\.[a-z][^.]*$/.test(url.hostname)) {
    throw new Error(`"${text}" is too wide. A * must stand before a domain, as *.example.com.`);
  }
  return `${url.protocol}//${wildcard}${url.host}`;
}

/** Origins that are parted by commas or white space. */
export function parseOrigins(text: string): string[] {
  const written = text.split(/[\s,]+/).filter(Boolean);
  return [...new Set(written.map(parseOrigin))];
}

/** Scheme and port must be the same. `*.example.com` does not cover `example.com` itself. */
export function allows(origins: readonly string[], origin: string): boolean {
  return origins.some((allowed) => {
    const [scheme = '', domain] = allowed.split('*');
    if (domain === undefined) return allowed === origin;
    return origin.startsWith(scheme) && origin.endsWith(domain);
  });
}

/** The origin of every URL that starts with this text, if nothing that follows can change it. */
export function originFixedBy(start: string): string | undefined {
  return /^\s*https?:\/\/[^/?#\\\s][^/?#\\]*[/?#]/i.test(start) ? originOf(start) : undefined;
}

export function originOf(url: string): string | undefined {
  return /^\s*https?:\/\//i.test(url) && URL.canParse(url) ? new URL(url).origin : undefined;
}
