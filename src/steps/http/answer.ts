import { iterate } from '../../blobs/content.ts';
import { formatSize } from '../../engine/describe.ts';
import { StepFailure } from '../../engine/outcomes.ts';
import type { StepContext } from '../../engine/step-context.ts';
import { messageOf } from '../../flow/errors.ts';
import type { SilenceWatch } from './silence.ts';

/** A response whose body is still to be read, once. */
export interface Answer {
  /** `GET https://host/path`, for messages. The query is left out: it often holds a key. */
  call: string;
  /** Where it came from, after any redirects. */
  url: URL;
  response: Response;
  status: number;
  headers: Headers;
  /** Throws unless the body comes whole and within its limit. */
  body: AsyncGenerator<Uint8Array>;
}

export const callOf = (method: string, url: URL) => `${method} ${url.origin}${url.pathname}`;

interface Watching {
  call: string;
  url: URL;
  maxMegabytes?: number;
  silence?: SilenceWatch;
  progress?: StepContext['progress'];
}

export function answerOf(response: Response, watching: Watching): Answer {
  const { call, url, maxMegabytes = Infinity, silence, progress } = watching;
  const { status, headers } = response;
  // The length of a compressed body says little about what it unpacks to.
  const announced = headers.has('Content-Encoding') ? 0 : Number(headers.get('Content-Length'));

  async function* body() {
    if (!response.body) return;
    const stream = iterate(response.body);
    const brokeOff = (cause: unknown) => {
      const how = `answered ${status}, but its body could not be read to the end`;
      throw new Error(`${call} ${how}: ${messageOf(cause)}`, { cause });
    };
    try {
      for (let done = 0; ;) {
        const next = await (silence?.during(stream.next()) ?? stream.next()).catch(brokeOff);
        if (next.done) return;
        done += next.value.length;
        if (Math.max(done, announced) > maxMegabytes * 1e6) {
          const message = `${call} answered with more than ${formatSize(maxMegabytes * 1e6)}. To take it, raise "maxMegabytes".`;
          throw new StepFailure(message, { retry: false });
        }
        progress?.({ done, total: announced >= done ? announced : undefined, unit: 'bytes' });
        yield next.value;
      }
    } finally {
      await stream.return(undefined);
    }
  }
  const from = URL.canParse(response.url) ? new URL(response.url) : url;
  return { call, url: from, response, status, headers, body: body() };
}

/** Unlike iteration, `get` joins every Set-Cookie. */
export const listHeaders = (headers: Headers) =>
  Object.fromEntries(Array.from(headers.keys(), (name) => [name, headers.get(name)]));
