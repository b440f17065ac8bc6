import type { StartRequest } from '../../engine/request.ts';
import { findSecret, obstaclesTo, type Secret } from '../../engine/secrets/store.ts';
import type { Flow } from '../../flow/definition.ts';
import {
  defaultsOf,
  secretsNeeded,
  type Foreseen,
  type SecretNeed,
} from '../../flow/secret-needs.ts';
import { secretKey } from '../../flow/secrets.ts';
import { catalogue } from '../../steps/catalogue.ts';
import { goToPage, usePlace } from '../shell/navigation.ts';
import { notify } from '../shell/notices.ts';
import { store, storedSecrets } from './secrets.ts';

/** All the uses of one secret. */
export interface Wanted<Need extends SecretNeed = SecretNeed> {
  name: string;
  origins: string[];
  local: boolean;
  needs: Need[];
}

export function byName<Need extends SecretNeed>(all: Need[]): Wanted<Need>[] {
  const names = new Map(all.map(({ name }) => [secretKey(name), name]));
  return [...names].map(([key, name]) => {
    const needs = all.filter((need) => secretKey(need.name) === key);
    const origins = [...new Set(needs.flatMap(({ origin }) => origin ?? []))];
    return { name, origins, local: needs.every(({ local }) => local), needs };
  });
}

/** Asks for a secret that flows name. The origins that it proposes are theirs, and so it says so. */
export async function supply({ name, origins, local, needs }: Wanted, all: readonly Secret[]) {
  const { askForSecret } = await import('./secret-dialog.tsx');
  const known = findSecret(all, name);
  const where = origins.length > 0 ? ` sends it to ${origins.join(' and ')}` : ' uses it';
  const reason = `The step "${needs[0]?.step ?? ''}"${where}.`;
  const title = known && !known.fault ? 'Say where this secret may go' : 'This flow needs a secret';
  return askForSecret({ title, reason, name, origins, local });
}

export function isLacking({ name, local }: Wanted, all: readonly Secret[]): boolean {
  const known = findSecret(all, name);
  return !known || known.fault !== undefined || (!local && known.origins.length === 0);
}

/**
 * Whether a run has its secrets, once the user has been asked for those that are missing. One that
 * is sent to a new origin takes a visit to the Secrets page, since that is what a thief would try.
 */
export async function askForSecrets(
  request: StartRequest & { flow: Flow },
  topic: string,
): Promise<boolean> {
  const { flow, variant, input, variables } = request;
  // Until the engine has chosen a variant, only the steps that all of them have are sure to run.
  const needs = (known: Foreseen) =>
    secretsNeeded(flow, catalogue, { ...known, variant: variant ?? '' });
  for (const wanted of byName(needs(defaultsOf(flow, request)))) {
    const all = await storedSecrets();
    if (isLacking(wanted, all) && !(await supply(wanted, all))) return false;
  }
  const details = await obstaclesTo(needs({ input, variables }), store);
  const { session } = usePlace.getState();
  if (details.length === 0) return true;
  notify('The flow was not started.', {
    topic,
    tone: 'error',
    details,
    action: session && { label: 'Open Secrets', perform: () => goToPage(session.id, 'secrets') },
  });
  return false;
}
