import { isDroppedByBrowsers } from '../steps/http/browser-limits.ts';

export interface Page {
  origin: string;
  isOnline: boolean;
}

const LOOPBACK = /^(localhost|.*\.localhost|127(\.\d+){3}|\[::1\])$/;
const SIMPLE_METHODS = ['GET', 'HEAD', 'POST'];
const SIMPLE_TYPE = /^(text\/plain|multipart\/form-data|application\/x-www-form-urlencoded)\b/i;
const ELSEWHERE = 'export the flow and use millrace run, which has no such limit.';

const needsLeave = ([name, value]: [string, string]) =>
  name === 'content-type'
    ? !SIMPLE_TYPE.test(value)
    : !/^(accept|accept-language|content-language|range)$/.test(name) && !isDroppedByBrowsers(name);

/**
 * Why a request may have failed, which a browser never says. This goes by the request alone: a
 * second one to find out more could have an effect of its own.
 */
export function whyBlocked(url: URL, { method = 'GET', headers }: RequestInit, page: Page): string {
  const isLocal = LOOPBACK.test(url.hostname);
  if (page.origin.startsWith('https:') && url.protocol === 'http:' && !isLocal) {
    return `a page that came over HTTPS may not call an http:// address (mixed content). Use https://, or ${ELSEWHERE}`;
  }
  if (!page.isOnline && !isLocal) return 'this device is offline.';
  if (url.origin === page.origin) return 'the server is down, or the connection broke.';

  const names = [...new Headers(headers)].filter(needsLeave).map(([name]) => name);
  const allowances = [
    ...(SIMPLE_METHODS.includes(method) ? [] : [`"Access-Control-Allow-Methods: ${method}"`]),
    ...(names.length === 0 ? [] : [`"Access-Control-Allow-Headers: ${names.join(', ')}"`]),
  ];
  const preflight =
    allowances.length > 0
      ? `, and in answer to the preflight (OPTIONS) also ${allowances.join(' and ')}`
      : '';
  return [
    `${page.isOnline ? '' : 'this device is offline, or '}the server is down, or it does not allow calls from web pages (CORS).`,
    ...(method === 'GET' || method === 'HEAD'
      ? []
      : ['It may have acted on the request all the same.']),
    `Have it send "Access-Control-Allow-Origin: ${page.origin}"${preflight}.`,
    `Or ${ELSEWHERE}`,
  ].join(' ');
}
