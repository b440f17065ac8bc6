import { withoutUndefined, type JsonObject } from '../../../flow/json.ts';
import { secretsIn } from '../../../flow/secrets.ts';
import { bodyOfData, bodyOfForm, fileIn, joinData, type FileFor } from './body.ts';
import { authOf, headersOf, withSecrets, type HeaderList } from './head.ts';
import { CURL_START, isCurl } from './is-curl.ts';
import { NEEDLESS, optionsOf, type Option } from './options.ts';
import { wordsOf } from './words.ts';

export interface CurlRequest {
  /** For /http/request. Its credentials are still written out. */
  input: JsonObject;
  /** What was left out or is left to do. They quote no value, since that may be a credential. */
  notes: string[];
}

const LONGEST = 1_000_000;
const DATA = [
  'data',
  'data-ascii',
  'data-binary',
  'data-raw',
  'data-urlencode',
  'json',
  'upload-file',
];
const ADVICE = new Map([
  ['insecure', ': certificates are always checked'],
  ['max-time', ': give the step a timeout'],
  ['retry', ': give the step retries'],
]);

/** The options of a command. Those that are never taken are reported as left out. */
class Options {
  constructor(public rest: Option[]) {}

  take(...names: string[]): Option[] {
    const taken = this.rest.filter(([name]) => names.includes(name));
    this.rest = this.rest.filter(([name]) => !names.includes(name));
    return taken;
  }

  last = (...names: string[]) => this.take(...names).at(-1)?.[1];
}

function addressOf(urls: string[], query: string, notes: string[]) {
  const url = urls.find((each) => /^https?:\/\//i.test(each)) ?? urls[0];
  if (!url) throw new Error('The command has no URL.');
  if (urls.length > 1)
    notes.push('The command has several URLs, or stray words. Only one URL was taken.');
  const [, scheme, user, rest = ''] = /^([a-z]+:\/\/)?(?:([^/?#]*)@)?([^#]*)/is.exec(url) ?? [];
  if (scheme && !/^https?:/i.test(scheme))
    throw new Error(`A request cannot go to ${scheme} addresses.`);
  const start = scheme ?? (/^[$%{<]/.test(rest) ? '' : 'http://');
  return {
    url: start + rest + (query && (rest.includes('?') ? '&' : '?') + query),
    user: user && new URLSearchParams(`u=${user.replace(/[+&]/g, encodeURIComponent)}`).get('u'),
  };
}

function bodyOf(data: Option[], form: Option[], headers: HeaderList, notes: string[]): JsonObject {
  let files = 0;
  const fileFor: FileFor = (path) => {
    const name = ++files === 1 ? 'file' : `file${files}`;
    notes.push(`"${path.replace(/^.*[/\\]/, '')}" was not read. Choose it as the input "${name}".`);
    return { $input: name };
  };
  if (data.some(([name]) => name === 'json')) {
    for (const name of ['Content-Type', 'Accept'])
      if (!headers.has(name.toLowerCase()))
        headers.set(name.toLowerCase(), [name, 'application/json']);
  }
  const contentType = headers.get('content-type')?.[1] ?? '';
  const [only, other] = data;
  const path = only && !other && only[0] !== 'data-urlencode' ? fileIn(only) : undefined;
  if (path !== undefined) return { bodyType: 'file', body: fileFor(path) };

  const written = data.filter((option) => fileIn(option) === undefined);
  if (written.length < data.length) notes.push('Data that comes from a file was left out.');
  const text = joinData(written);
  const body =
    form.length > 0
      ? bodyOfForm(form, fileFor)
      : written.length > 0
        ? bodyOfData(text, contentType, fileFor)
        : {};
  if (contentType === '' && /^\s*[[{]/.test(text))
    notes.push('The body looks like JSON, but the command sends it as a form.');
  const isImplied = /^application\/(json|x-www-form-urlencoded)$|^multipart\/form-data/i.test(
    contentType,
  );
  if (body.bodyType && isImplied) headers.delete('content-type');
  return body;
}

/** Reads a cURL command as text. Nothing in it is run, expanded or read from a file. */
export function parseCurl(command: string): CurlRequest {
  if (!isCurl(command)) throw new Error('This is not a cURL command. One starts with "curl".');
  if (command.length > LONGEST)
    throw new Error('The command has more than a million characters. Send its data as a file.');
  const { words, unexpanded, hasMore } = wordsOf(command.replace(CURL_START, ''));
  const options = new Options(optionsOf(words));
  const notes: string[] = [];

  const isGet = options.last('get') !== undefined;
  const [data, form] = [options.take(...DATA), options.take('form', 'form-string')];
  const inQuery = isGet ? data.filter((option) => fileIn(option) === undefined) : [];
  const query = joinData([...inQuery, ...options.take('url-query')]);
  const { url, user } = addressOf(
    options.take('url').map(([, value]) => value),
    query,
    notes,
  );
  const headers = headersOf(
    options.take('header', 'user-agent', 'referer', 'cookie', 'range', 'oauth2-bearer'),
    notes,
  );
  const auth = authOf(headers, options.last('user') ?? user ?? undefined);
  const body = bodyOf(isGet ? [] : data, form, headers, notes);
  if (isGet && inQuery.length < data.length)
    notes.push('Data that comes from a file was left out.');

  const hasBody = Object.keys(body).length > 0;
  const isUpload = data.some(([name]) => name === 'upload-file');
  const usual =
    options.last('head') !== undefined ? 'HEAD' : isUpload ? 'PUT' : hasBody ? 'POST' : 'GET';
  const method = options.last('request')?.toUpperCase() ?? usual;
  const isBodiless = method === 'GET' || method === 'HEAD';
  if (isBodiless && hasBody && body.body !== '')
    notes.push(`The body was left out, since a ${method} request cannot have one.`);
  const output = options.last('output', 'remote-name');
  const fileName = output?.replace(/^(-|\/dev\/null|nul)$|^.*[/\\]/i, '');

  const variables = new Set(unexpanded);
  const input = withoutUndefined({
    url,
    method,
    auth: auth && withSecrets(auth, variables, true),
    headers:
      headers.size > 0
        ? withSecrets(Object.fromEntries(headers.values()), variables, false)
        : undefined,
    ...(isBodiless ? {} : body),
    ...((output === '' || fileName) && { response: 'file', fileName: fileName || undefined }),
  }) as JsonObject;

  for (const name of new Set(
    options.rest.map(([each]) => each).filter((each) => !NEEDLESS.has(each)),
  ))
    notes.push(`${name.length > 1 ? '--' : '-'}${name} was left out${ADVICE.get(name) ?? ''}.`);
  for (const variable of variables) notes.push(`${variable} was not filled in.`);
  for (const { name } of secretsIn(input)) notes.push(`The step uses the secret ${name} instead.`);
  if (hasMore) notes.push('What follows the cURL command was left out.');
  return { input, notes };
}
