import { allows } from '../../flow/origins.ts';
import type { SecretNeed } from '../../flow/secret-needs.ts';
import { secretKey } from '../../flow/secrets.ts';

export interface Secret {
  name: string;
  value: string;
  /** As `parseOrigin` gives them. */
  origins: readonly string[];
  /** Why it cannot be used, as a sentence that says what to do. */
  fault?: string;
}

/** Where a device keeps its secrets. It is asked for every request, so a change counts at once. */
export interface SecretStore {
  list(): Promise<readonly Secret[]>;
  /** A sentence on how to give this device a secret that it lacks. */
  howToAdd(need: Pick<SecretNeed, 'name' | 'origin' | 'local'>): string;
  /** A sentence on how to let a secret go to one more origin. */
  howToAllow(name: string, origin: string): string;
  /** A run may start without its secrets, since the steps that need them may be mocked. */
  optional?: boolean;
}

export const SECRET_LENGTH = { least: 6, most: 16_384 };

/** Completes a sentence about a value that cannot be a secret. */
export function valueFault(value: string): string | undefined {
  const { least, most } = SECRET_LENGTH;
  if (value.trim().length < least) {
    return `has fewer than ${least} characters, so an echo of it could not be told from other text`;
  }
  return value.length > most
    ? `has more than ${most.toLocaleString('en-US')} characters`
    : undefined;
}

export function findSecret<T extends { name: string }>(all: readonly T[], name: string) {
  return all.find((secret) => secretKey(secret.name) === secretKey(name));
}

/** Why a secret cannot be used as a step wants to, and what to do about it. */
export function obstacleTo(
  need: Omit<SecretNeed, 'step'>,
  secret: Secret | undefined,
  store: SecretStore | undefined,
): string | undefined {
  const { name, origin, local } = need;
  if (!secret || !store)
    return `The secret "${name}" is not set. ${store?.howToAdd(need) ?? ''}`.trim();
  if (secret.fault !== undefined) return `The secret "${name}" cannot be used. ${secret.fault}`;
  const { origins } = secret;
  if (local || (origin === undefined ? origins.length > 0 : allows(origins, origin))) return;
  const advice = store.howToAllow(name, origin ?? 'https://api.example.com');
  return origins.length === 0 || origin === undefined
    ? `The secret "${name}" has no origin that it may be sent to. ${advice}`
    : `The secret "${name}" may be sent only to ${origins.join(', ')}, and not to ${origin}. Check the step's URL. ${advice}`;
}

/** One message for each secret that keeps a run from starting. */
export async function obstaclesTo(needs: SecretNeed[], store: SecretStore | undefined) {
  if (needs.length === 0 || store?.optional) return [];
  const all = (await store?.list()) ?? [];
  const steps = new Map<string, string>();
  for (const need of needs) {
    const obstacle = obstacleTo(need, findSecret(all, need.name), store);
    if (obstacle !== undefined && !steps.has(obstacle)) steps.set(obstacle, need.step);
  }
  return [...steps].map(([obstacle, step]) => `Step "${step}": ${obstacle}`);
}
