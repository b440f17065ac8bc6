import { StreamedBody } from '../steps/http/streamed-body.ts';

export const nodeFetch: typeof fetch = async (target, options) => {
  try {
    const body: unknown = options?.body;
    if (!options || target instanceof Request || !(body instanceof StreamedBody))
      return await fetch(target, options);
    return await (await import('./upload.ts')).upload(new URL(target), options, body);
  } catch (error) {
    // Node says only "fetch failed", and keeps the reason in `cause`.
    const reason = (error instanceof TypeError ? error.cause : undefined) ?? error;
    throw reason instanceof AggregateError ? reason.errors[0] : reason;
  }
};
