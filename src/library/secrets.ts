import { valueFault, type Secret, type SecretStore } from '../engine/secrets/store.ts';
import { messageOf } from '../flow/errors.ts';
import { parseOrigin } from '../flow/origins.ts';
import { isSecretName, SECRET_NAME_RULE } from '../flow/secrets.ts';
import { invalidOption } from './storage/paging.ts';

/** A key, token or password, for flows to use by its name. */
export interface SecretDefinition {
  /** Undefined or empty counts as not set, so it may come straight from the environment. */
  value: string | undefined;
  /** Where it may be sent, such as `https://api.example.com` or `https://*.example.com`. */
  origins: readonly string[];
}

/** Secrets by name. A function is asked for every request, so it can follow a vault's changes. */
export type SecretsOption =
  | Record<string, SecretDefinition>
  | (() => Record<string, SecretDefinition> | Promise<Record<string, SecretDefinition>>);

/** Checks what may come from plain JavaScript. No message repeats a value. */
function secretsFrom(given: unknown): Secret[] {
  if (typeof given !== 'object' || given === null || Array.isArray(given))
    throw invalidOption('secrets must be an object of { value, origins }, by name.');
  return Object.entries(given).flatMap(([name, definition]): Secret[] => {
    const refuse = (fault: string) => invalidOption(`secrets[${JSON.stringify(name)}]: ${fault}`);
    const { value = '', origins } = Object(definition) as Record<string, unknown>;
    if (!isSecretName(name)) throw refuse(SECRET_NAME_RULE);
    if (typeof value !== 'string' || !Array.isArray(origins))
      throw refuse('It must be { value, origins }, with text and a list of origins.');
    if (value === '') return [];
    const fault = valueFault(value);
    if (fault) throw refuse(`Its value ${fault}.`);
    try {
      return [{ name, value, origins: origins.map((origin) => parseOrigin(String(origin))) }];
    } catch (error) {
      throw refuse(messageOf(error));
    }
  });
}

export function givenSecrets(option: SecretsOption): SecretStore {
  if (typeof option !== 'function') secretsFrom(option);
  return {
    list: async () => secretsFrom(typeof option === 'function' ? await option() : option),
    howToAdd: () => 'Give it in the "secrets" option of the engine.',
    howToAllow: (_, origin) => `To allow it, add ${origin} to its "origins".`,
  };
}
