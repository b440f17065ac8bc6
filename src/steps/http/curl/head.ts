import { SECRET_LENGTH } from '../../../engine/secrets/store.ts';
import { kindByName } from '../../../flow/credential-names.ts';
import type { Json, JsonObject } from '../../../flow/json.ts';
import { isSecretName } from '../../../flow/secrets.ts';
import { basicHeader } from '../basic.ts';
import { isDroppedByBrowsers } from '../browser-limits.ts';
import type { Option } from './options.ts';

/* A command's headers and authentication. */

const AS_HEADER = new Map([
  ['user-agent', 'User-Agent'],
  ['referer', 'Referer'],
  ['cookie', 'Cookie'],
]);

/** By name in lower case, with the name as it was written. */
export type HeaderList = Map<string, [name: string, value: string]>;

export function headersOf(options: Option[], notes: string[]): HeaderList {
  const headers: HeaderList = new Map();
  function add(name: string, value: string) {
    const key = name.toLowerCase();
    const earlier = headers.get(key)?.[1];
    const joined = earlier ? [earlier, value].join(key === 'cookie' ? '; ' : ', ') : value;
    headers.set(key, [name, joined]);
  }
  for (const [option, text] of options) {
    const implied = AS_HEADER.get(option);
    const [, name, mark, value = ''] = /^\s*([\w!#%&'*+.^`|~-]+)\s*([:;])(.*)/s.exec(text) ?? [];
    if (option === 'cookie' && !text.includes('=')) notes.push('The file of cookies was left out.');
    else if (implied) add(implied, text);
    else if (option === 'range') add('Range', `bytes=${text}`);
    else if (option === 'oauth2-bearer') add('Authorization', `Bearer ${text}`);
    else if (name === undefined)
      notes.push('A header without a name, or from a file, was left out.');
    // `Name:` takes a header away, and `Name;` sends it empty.
    else if (value.trim() !== '' || mark === ';') add(name, value.trim());
  }

  // A cookie or a program's own name may be needed, and `millrace run` can send them.
  const own = [...headers].filter(([key, [, value]]) =>
    key === 'user-agent'
      ? value.startsWith('Mozilla/')
      : key === 'priority' || (key !== 'cookie' && isDroppedByBrowsers(key)),
  );
  for (const [key] of own) headers.delete(key);
  if (own.length > 0)
    notes.push(
      `Left out, since a browser sets them itself: ${own.map(([, [name]]) => name).join(', ')}.`,
    );
  return headers;
}

/** Takes a bearer token out of the headers. `user` is `name:password`. */
export function authOf(
  headers: HeaderList,
  user: string | undefined,
): Record<string, string> | undefined {
  const authorization = headers.get('authorization')?.[1];
  const token = /^Bearer +(\S+)$/i.exec(authorization ?? '')?.[1];
  if (token) {
    headers.delete('authorization');
    return { type: 'bearer', token };
  }
  if (user === undefined || authorization !== undefined) return undefined;
  const [username = '', ...rest] = user.split(':');
  const password = rest.join(':');
  // A short password cannot be a secret by itself, and beside a dummy the user name is the key.
  const isDummy =
    password.length < SECRET_LENGTH.least || /^(api_token|x-oauth-basic)$/.test(password);
  if (rest.length > 0 && isDummy && !/(^|:)(\$[{A-Z_]|%\w+%|<|\{|YOUR)/.test(user)) {
    headers.set('authorization', ['Authorization', basicHeader(user)]);
    return undefined;
  }
  return { type: 'basic', username, ...(password && { password }) };
}

/** A credential that is only a shell variable becomes the secret of that name, which a run asks for. */
export function withSecrets(
  fields: Record<string, string>,
  variables: Set<string>,
  isAuth: boolean,
): JsonObject {
  const entries = Object.entries(fields).map(([key, value]): [string, Json] => {
    const [, scheme = '', variable = ''] = /^([A-Za-z-]+ )?(.*)$/s.exec(value) ?? [];
    const name = variable.replace(/^\$env:|\W/g, '');
    const isSecret =
      variables.has(variable) &&
      isSecretName(name) &&
      (isAuth || kindByName(key, true) !== undefined);
    if (!isSecret) return [key, value];
    return [key, scheme ? { $template: `${scheme}{{ secrets.${name} }}` } : { $secret: name }];
  });
  return Object.fromEntries(entries);
}
