import type { Censor } from './censor.ts';
import type { Content } from './redactor.ts';

const originals = new WeakMap<Response, Response>();

function contentOf({ headers }: Response): Content {
  const type = headers.get('Content-Type')?.replace(/;.*/, '').trim().toLowerCase() ?? '';
  if (/[/+](json|jsonl|x-ndjson)$/.test(type)) return 'json';
  return /^text\/|[/+](xml|yaml|javascript|x-www-form-urlencoded)$|^$/.test(type)
    ? 'text'
    : 'binary';
}

/** It reads nothing until it is read, so that the original can still be cloned. */
function redactedBody(response: Response, censor: Censor): ReadableStream<Uint8Array> {
  const redactor = censor.redactor(contentOf(response));
  let reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  const source: UnderlyingDefaultSource<Uint8Array> = {
    async pull(controller) {
      reader ??= response.body?.getReader();
      for (;;) {
        const chunk = (await reader?.read())?.value;
        const clean = redactor.push(chunk ?? new Uint8Array(), !chunk);
        if (clean.length > 0) controller.enqueue(clean);
        if (!chunk) controller.close();
        if (clean.length > 0 || !chunk) return;
      }
    },
    cancel: (reason) => (reader ?? response.body)?.cancel(reason),
  };
  return new ReadableStream(source, { highWaterMark: 0 });
}

/** The same response, without the secrets in its status text, address, headers and body. */
export function redactResponse(response: Response, censor: Censor): Response {
  const headers = new Headers();
  const inNames = censor.secrets.map(({ value }) => value.trim().toLowerCase());
  response.headers.forEach((value, name) => {
    if (inNames.some((secret) => name.includes(secret))) return;
    headers.append(name, censor.latin1(value));
  });
  const { status, ok, redirected, type } = response;
  const redacted = new Response(response.body && redactedBody(response, censor), { headers });
  const statusText = censor.text(response.statusText);
  const facts = {
    status,
    ok,
    redirected,
    type,
    statusText,
    headers,
    url: censor.text(response.url),
  };
  // The constructor takes no address, and refuses some statuses and headers that servers send.
  for (const [key, value] of Object.entries(facts)) Object.defineProperty(redacted, key, { value });
  originals.set(redacted, response);
  return redacted;
}

export const originalOf = (response: Response) => (originals.get(response) ?? response).clone();
