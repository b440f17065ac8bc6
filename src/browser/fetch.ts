import { StreamedBody } from '../steps/http/streamed-body.ts';
import { whyBlocked } from './blocked.ts';

/** Only HTTP/2 takes a stream. The browser moves Blobs to disk as they grow, so they serve as well. */
async function blobOf(body: StreamedBody, signal?: AbortSignal | null): Promise<Blob> {
  const parts: Blob[] = [];
  for await (const bytes of body) {
    signal?.throwIfAborted();
    parts.push(new Blob([bytes]));
  }
  return new Blob(parts);
}

export const browserFetch: typeof fetch = async (target, options = {}) => {
  const given: unknown = options.body;
  const body = given instanceof StreamedBody ? await blobOf(given, options.signal) : options.body;
  try {
    // Its cache could answer in the server's place.
    return await fetch(target, { ...options, body, cache: 'no-store' });
  } catch (cause) {
    if (options.signal?.aborted) throw cause;
    const url = new URL(target instanceof Request ? target.url : target, location.href);
    const page = { origin: location.origin, isOnline: navigator.onLine };
    throw new Error(whyBlocked(url, options, page), { cause });
  }
};
