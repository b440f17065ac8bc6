import { StepFailure } from '../outcomes.ts';
import { becomesGet, MOST_REDIRECTS, REDIRECTS } from '../redirect-rules.ts';
import type { Censor } from './censor.ts';

const CREDENTIALS = ['authorization', 'proxy-authorization', 'cookie', 'host'];
const ABOUT_BODY = /^content-(type|length|encoding|language|location)$/;

const refusal = (message: string) =>
  new StepFailure(message, { code: 'REDIRECT_REFUSED', retry: false });

/** A body that cannot be looked into is taken to hold a secret. */
function mayHoldSecret(body: BodyInit, censor: Censor): boolean {
  if (typeof body === 'string' || body instanceof Uint8Array) return censor.finds(body);
  return !(body instanceof URLSearchParams) || censor.finds(body.toString());
}

/**
 * Makes a request that holds secrets, and follows its redirects as `fetch` would, except that no
 * secret leaves the first origin. Another scheme or port is another origin.
 */
export async function fetchGuarded(
  fetch: typeof globalThis.fetch,
  first: URL,
  options: RequestInit,
  censor: Censor,
): Promise<Response> {
  const headers = new Headers(options.headers);
  const drop = (isDropped: (name: string, value: string) => boolean) => {
    for (const [name, value] of [...headers]) if (isDropped(name, value)) headers.delete(name);
  };
  let { method = 'GET', body } = options;
  let url = first;
  for (let hops = 0; ; hops++) {
    const response = await fetch(url, { ...options, method, headers, body, redirect: 'manual' });
    if (options.redirect === 'manual') return response;
    const from = `${url.origin} answered with a redirect`;
    if (response.type === 'opaqueredirect') {
      throw refusal(
        `${from}. A browser does not tell where to, so it was not followed with a secret. Give the step the address that it leads to: often only a closing slash or https is missing. From a terminal, millrace run follows redirects safely.`,
      );
    }
    const { status } = response;
    const location = REDIRECTS.includes(status) ? response.headers.get('Location') : null;
    if (location === null) {
      return hops > 0 ? Object.defineProperty(response, 'redirected', { value: true }) : response;
    }
    await response.body?.cancel().catch(() => undefined);
    if (options.redirect === 'error') throw refusal(`${from}, and this step follows none.`);
    if (hops === MOST_REDIRECTS) throw refusal(`${from} for the ${MOST_REDIRECTS + 1}st time.`);
    const next = URL.canParse(location, url) ? new URL(location, url) : undefined;
    if (!next || !/^https?:$/.test(next.protocol) || next.username || next.password) {
      throw refusal(`${from} to something that is not a plain web address.`);
    }

    if (becomesGet(status, method.toUpperCase())) {
      [method, body] = ['GET', undefined];
      drop((name) => ABOUT_BODY.test(name));
    }
    if (next.origin !== first.origin) {
      const inHost = censor.secrets.some(({ value }) => next.host.includes(value.toLowerCase()));
      if (inHost)
        throw refusal(`${from} to a host with a secret in its name. It was not followed.`);
      const part = censor.finds(next.href)
        ? 'address'
        : body && mayHoldSecret(body, censor) && 'body';
      if (part) {
        throw refusal(
          `${from} to ${next.origin}. It was not followed, since its ${part} could carry a secret there. If you trust that server, give the step its address and allow it for the secret.`,
        );
      }
      drop((name, value) => CREDENTIALS.includes(name) || censor.latin1(value) !== value);
    }
    if (body instanceof ReadableStream) {
      throw refusal(
        `${from} to ${next.origin}${next.pathname}, and the body cannot be sent twice. Give the step that address.`,
      );
    }
    url = next;
  }
}
