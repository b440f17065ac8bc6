/** One link with its parameters. A comma may stand in its address, and in a quoted parameter. */
const LINK = /<([^<>]*)>((?:"(?:\\.|[^"\\])*"|[^,"<])*)/g;
const PARAMETER = /;\s*([\w*-]+)\s*=\s*(?:"((?:\\.|[^"\\])*)"|([^;\s]*))/g;

/** The address that a Link header (RFC 8288) gives as `next`. */
export function nextInLinkHeader(header: string): string | undefined {
  for (const [, address, parameters = ''] of header.matchAll(LINK)) {
    const [, , quoted, bare] =
      [...parameters.matchAll(PARAMETER)].find(([, name]) => name?.toLowerCase() === 'rel') ?? [];
    if (/(^|[\s'])next($|[\s'])/i.test(quoted ?? bare ?? '')) return address;
  }
  return undefined;
}
