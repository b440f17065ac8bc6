import { concat } from '../../blobs/chunks.ts';
import { iterate } from '../../blobs/content.ts';
import { StepFailure } from '../../engine/outcomes.ts';
import type { StepContext } from '../../engine/step-context.ts';
import { messageOf } from '../../flow/errors.ts';
import type { Json } from '../../flow/json.ts';
import type { EncodedBody } from '../http/body.ts';
import { StreamedBody } from '../http/streamed-body.ts';
import type { DoclingInput } from './docling.ts';

const LONGEST_CALL = 15 * 60_000;
const LARGEST_ANSWER = 200_000_000;

export interface Answer {
  status: number;
  /** Throws unless the server answered with success, and in JSON. */
  json: () => Json;
}

async function textOf({ body }: Response): Promise<string> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const part of body ? iterate(body) : []) {
    if ((size += part.length) > LARGEST_ANSWER) {
      const message = `The server's answer is over ${LARGEST_ANSWER / 1e6} MB. Split the file.`;
      throw new StepFailure(message, { retry: false });
    }
    parts.push(part);
  }
  return new TextDecoder().decode(concat(parts));
}

function adviceOn(status: number): string {
  if (status === 401 || status === 403) return ' Check "apiKey".';
  return status < 400 || status === 404
    ? ' Is "url" the address of docling-serve 1.0 or later?'
    : '';
}

/** Calls routes of the server. The address may be its root, or one of the pages that people copy. */
export async function connect(given: DoclingInput, { secrets, signal }: StepContext) {
  const { input, fetch } = await secrets.open(given);
  const base = new URL(input.url);
  if (base.username || base.password) {
    throw new StepFailure('The address holds a user name or password. Use "apiKey".', {
      retry: false,
    });
  }
  const root = base.pathname.replace(/\/(?:v1(?:\/convert\/.*)?|ui|docs)\/?$|\/$/, '');

  return async (route: string, body?: EncodedBody): Promise<Answer> => {
    const url = new URL(base);
    url.pathname = `${root}/v1/${route}`;
    const method = body ? 'POST' : 'GET';
    const call = `${method} ${url.origin}${url.pathname}`;
    const late = AbortSignal.timeout(LONGEST_CALL);
    const failed = (cause: unknown): never => {
      if (cause instanceof StepFailure || signal.aborted) throw cause;
      const why = late.aborted
        ? `it took over ${LONGEST_CALL / 60_000} minutes.`
        : messageOf(cause);
      throw new StepFailure(`${call} got no answer: ${why}`);
    };
    const response = await fetch(url, {
      method,
      body: body?.content as BodyInit | undefined,
      ...(body?.content instanceof StreamedBody && { duplex: 'half' }),
      headers: {
        Accept: 'application/json',
        ...(body && { 'Content-Type': body.type }),
        ...(input.apiKey && { 'X-Api-Key': input.apiKey }),
      },
      signal: AbortSignal.any([signal, late]),
      // A redirect would take the file to a host that the user did not name.
      redirect: 'error',
      credentials: 'omit',
      referrerPolicy: 'no-referrer',
    }).catch(failed);
    const { status, ok } = response;
    const text = await textOf(response).catch(failed);

    const refusal = (how: string) => {
      const said = (input.apiKey ? text.replaceAll(input.apiKey, '[key]') : text).slice(0, 400);
      const message = `${call} answered ${how}: ${said.replace(/\s+/g, ' ').trim() || 'nothing'}.${adviceOn(status)}`;
      return new StepFailure(message, { details: { status } });
    };
    return {
      status,
      json() {
        if (!ok) throw refusal(String(status));
        try {
          return JSON.parse(text) as Json;
        } catch {
          throw refusal('with something other than JSON');
        }
      },
    };
  };
}
