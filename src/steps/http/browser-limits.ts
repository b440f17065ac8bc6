/* What a browser does to a request and its answer without a word. */

const DROPPED =
  /^(accept-(charset|encoding)|access-control-request-(headers|method)|connection|content-length|cookie2?|date|dnt|expect|host|keep-alive|origin|referer|set-cookie|te|trailer|transfer-encoding|upgrade|user-agent|via|(proxy|sec)-.*)$/i;

export const isDroppedByBrowsers = (header: string) => DROPPED.test(header);

export function droppedHeadersNote(headers: string[]): string | undefined {
  const dropped = headers.filter(isDroppedByBrowsers);
  if (dropped.length === 0) return undefined;
  return `A browser does not let a page send ${dropped.join(', ')}. If the server needs ${dropped.length > 1 ? 'them' : 'it'}, use millrace run.`;
}

export const hiddenHeaderNote = (header: string) =>
  `A browser hides the header ${header} unless the server sends "Access-Control-Expose-Headers: ${header}". With millrace run every header is seen.`;
