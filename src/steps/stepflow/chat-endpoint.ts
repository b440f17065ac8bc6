import type { Machine } from '../../engine/ports.ts';
import { finalFailure } from '../../engine/task.ts';
import type { ChatInput } from './chat.ts';

const DEFAULT_BASE = 'https://api.openai.com/v1';
const DEFAULT_MODEL = 'gpt-4o-mini';

export interface Endpoint {
  url: URL;
  model: string;
  key: string | undefined;
}

/** An empty box in a form, and a variable that is set to nothing, both say nothing. */
const filled = (text: string | undefined) => (text?.trim() === '' ? undefined : text?.trim());

const refusal = (message: string) => finalFailure('INVALID_INPUT', message);

function completionsUrl(base: string, source: string): URL {
  if (!/^https?:\/\//i.test(base) || !URL.canParse(base)) {
    throw refusal(`${source} must be an address that starts with https:// or http://.`);
  }
  const url = new URL(base);
  if (url.username || url.password) {
    throw refusal(`${source} holds a user name or password. Give the key by itself.`);
  }
  url.pathname = url.pathname.replace(/\/?(\/chat\/completions\/?)?$/, '/chat/completions');
  return url;
}

type Environment = Machine['environment'] | undefined;

export const baseOf = ({ base_url }: Pick<ChatInput, 'base_url'>, environment: Environment) =>
  filled(base_url) ?? filled(environment?.OPENAI_BASE_URL) ?? DEFAULT_BASE;

/** Where a chat goes, and with which key. A flow cannot steer the environment's key to a host. */
export function endpointOf(
  input: Pick<ChatInput, 'base_url' | 'model' | 'api_key'>,
  environment: Environment,
): Endpoint {
  const named = filled(input.base_url);
  if (named === undefined && !environment) {
    throw refusal('Here it needs "base_url": the address of the API, which often ends in /v1.');
  }
  const base = named ?? filled(environment?.OPENAI_BASE_URL);
  const key = filled(input.api_key) ?? (named ? undefined : filled(environment?.OPENAI_API_KEY));
  if (base === undefined && key === undefined) {
    throw refusal('It needs a key. Set OPENAI_API_KEY, or OPENAI_BASE_URL for another server.');
  }
  if (key !== undefined && !/^[ -~]+$/.test(key)) {
    throw refusal('The API key has a character that no key has, such as a line break.');
  }
  return {
    url: completionsUrl(baseOf(input, environment), named ? '"base_url"' : 'OPENAI_BASE_URL'),
    model: filled(input.model) ?? filled(environment?.OPENAI_MODEL) ?? DEFAULT_MODEL,
    key,
  };
}
