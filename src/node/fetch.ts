import { StreamedBody } from '../steps/http/streamed-body.ts';

/*
 * Node's own `fetch` keeps a copy of all that it sends, waits five minutes at most, and takes a
 * chunked body that breaks off for whole if the server said "Connection: close".
 */

function fetching(isDirect: (body: unknown) => boolean): typeof fetch {
  return async (target, options = {}) => {
    try {
      if (target instanceof Request || !isDirect(options.body)) return await fetch(target, options);
      return await (await import('./exchange.ts')).exchange(new URL(target), options);
    } catch (error) {
      // Node says only "fetch failed", and keeps the reason in `cause`.
      const reason = (error instanceof TypeError ? error.cause : undefined) ?? error;
      throw reason instanceof AggregateError ? reason.errors[0] : reason;
    }
  };
}

/** For the command line, which does without it. */
export const directFetch = fetching(() => true);

/** For a program, which may have given it a proxy or a mock. Only large uploads go round it. */
export const nodeFetch = fetching((body) => body instanceof StreamedBody);
