import { StepFailure } from '../../engine/outcomes.ts';
import type { StepContext } from '../../engine/step-context.ts';
import { messageOf } from '../../flow/errors.ts';
import type { Json } from '../../flow/json.ts';
import { valueAt } from '../../flow/path.ts';
import { answerOf } from '../http/answer.ts';
import { readBody } from '../http/response.ts';
import { baseOf, endpointOf } from './chat-endpoint.ts';
import type { ChatInput } from './chat.ts';

const LONGEST_QUOTE = 500;

export async function complete(given: ChatInput, context: StepContext) {
  const { secrets, signal, machine } = context;
  const { input, fetch } = await secrets.open(given, baseOf(given, machine?.environment));
  const { url, model, key } = endpointOf(input, machine?.environment);
  const { messages, max_tokens, temperature } = input;
  const call = `POST ${url.origin}${url.pathname}`;

  /** Servers echo a key that they refuse. It goes before the text is cut, or a part would stay. */
  function quote(said: Json): string {
    let text = typeof said === 'string' ? said : JSON.stringify(said);
    for (const form of key ? [key, JSON.stringify(key).slice(1, -1)] : [])
      text = text.replaceAll(form, '[key]');
    return text.replace(/\s+/g, ' ').trim().slice(0, LONGEST_QUOTE);
  }
  const failed = (how: string) => (cause: unknown) => {
    if (cause instanceof StepFailure) throw cause;
    throw new StepFailure(`${call} ${how}: ${quote(messageOf(cause))}`);
  };

  const response = await fetch(url, {
    method: 'POST',
    headers: { 'Content-Type': 'application/json', ...(key && { Authorization: `Bearer ${key}` }) },
    body: JSON.stringify({ model, messages, max_tokens, temperature }),
    signal,
    redirect: 'error',
    credentials: 'omit',
    referrerPolicy: 'no-referrer',
  }).catch(failed('got no answer'));
  const { status } = response;
  const body: Json = await readBody(answerOf(response, { call, url }), context);

  if (!response.ok) {
    const said = quote(valueAt(body, ['error', 'message']) ?? body ?? '');
    const isKeyless = status === 401 && key === undefined && input.base_url;
    const hint = isKeyless ? ' A step with its own "base_url" needs its own "api_key".' : '';
    const message = `${call} answered ${status}${said ? `: ${said}` : '.'}${hint}`;
    throw new StepFailure(message, { details: { status } });
  }
  const choice = valueAt(body, ['choices', 0]);
  const text = valueAt(choice, ['message', 'content']);
  if (typeof text !== 'string') {
    const said = quote(valueAt(choice, ['message', 'refusal']) ?? body);
    throw new StepFailure(`${call} answered without a message: ${said}`);
  }
  if (valueAt(choice, ['finish_reason']) === 'length') {
    context.log('The answer was cut short at its limit of tokens.');
  }
  return { response: text };
}
