import { StreamedBody } from '../steps/http/streamed-body.ts';
import { whyBlocked } from './blocked.ts';
import { withBlobOf } from './staged-body.ts';

export const browserFetch: typeof fetch = (target, options = {}) => {
  const given: unknown = options.body;
  return given instanceof StreamedBody
    ? withBlobOf(given, options.signal, (body) => send(target, { ...options, body }))
    : send(target, options);
};

async function send(target: RequestInfo | URL, options: RequestInit): Promise<Response> {
  try {
    // Its cache could answer in the server's place.
    return await fetch(target, { ...options, cache: 'no-store' });
  } catch (cause) {
    if (options.signal?.aborted) throw cause;
    const url = new URL(target instanceof Request ? target.url : target, location.href);
    const page = { origin: location.origin, isOnline: navigator.onLine };
    throw new Error(whyBlocked(url, options, page), { cause });
  }
}
