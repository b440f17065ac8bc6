import type { Operation } from '../../flow/definition.ts';
import { isObject, mapValues, type Json } from '../../flow/json.ts';
import { resolve, type Scope } from '../../flow/resolve.ts';
import {
  secretsIn,
  withPlaceholders,
  type SecretText,
  type SecretUse,
} from '../../flow/secrets.ts';

/**
 * Resolves an operation's input, with placeholders for its secrets. Until the end a secret is an
 * object that is known by its identity, which no data can imitate.
 */
export async function resolveInput(
  { input }: Operation,
  use: SecretUse | undefined,
  scope: Scope,
): Promise<Json> {
  if (!use || secretsIn(input).length === 0) return resolve(input ?? {}, scope);
  const texts = new Map<Json, SecretText>();
  const secretText = (parts: SecretText) => {
    const standIn = {};
    texts.set(standIn, parts);
    return standIn;
  };
  const seal = (value: Json): Json => {
    const parts = typeof value === 'string' ? [value] : texts.get(value);
    if (parts) return withPlaceholders(parts);
    if (Array.isArray(value)) return value.map(seal);
    return isObject(value) ? mapValues(value, seal) : value;
  };
  const resolved = await resolve(input, { ...scope, secretText });
  if (!isObject(resolved)) return resolved;
  return mapValues(resolved, (value, field) => (use.fields.includes(field) ? seal(value) : value));
}
