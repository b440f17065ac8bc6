import type { Operation } from './definition.ts';
import { isObject, own, type Json, type Path } from './json.ts';
import { secretInHole, splitTemplate } from './script.ts';
import { secretsIn, type SecretUse } from './secrets.ts';

interface Fault {
  path: Path;
  complaint: string;
}

export const SECRET_IN_HOST =
  'has a secret in its host or user name, where it would be seen on the way. Put it in the path, the query or a header, or make the whole URL the secret';

const ONLY_SENT = 'Only a step that sends it to a server can take one, such as an HTTP request';

/** For a condition or an output, which the journal keeps. */
export function strandedSecrets(value: Json | undefined): Fault[] {
  return secretsIn(value).map(({ name, path }) => ({
    path,
    complaint: `cannot use the secret "${name}". ${ONLY_SENT}`,
  }));
}

/** Secrets that stand where their step would not fill them in. Paths start at its input. */
export function misplacedSecrets({ input }: Operation, use: SecretUse | undefined): Fault[] {
  if (!use) return strandedSecrets(input);
  const fields = use.fields.map((field) => `"${field}"`).join(', ');
  const faults = secretsIn(input)
    .filter(({ field }) => field === undefined || !use.fields.includes(field))
    .map(({ name, path }) => ({
      path,
      complaint: `cannot use the secret "${name}". This step takes secrets only as values in ${fields}`,
    }));
  const { address } = use;
  return address !== undefined && isObject(input) && hasSecretInHost(own(input, address))
    ? [...faults, { path: [address], complaint: SECRET_IN_HOST }]
    : faults;
}

function hasSecretInHost(url: Json | undefined): boolean {
  if (!isObject(url) || typeof url.$template !== 'string') return false;
  const [start, hole] = splitTemplate(url.$template);
  if (!start || !('text' in start) || !hole || !('script' in hole)) return false;
  return secretInHole(hole.script) !== undefined && /^\s*https?:\/\/[^/?#]*$/i.test(start.text);
}
