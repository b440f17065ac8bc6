import {
  freeSecretName,
  mapSenders,
  secretNamesIn,
  withReferences,
  withValue,
  type Sender,
} from '../../flow/credential-edits.ts';
import { findCredentials, type Credential } from '../../flow/credentials.ts';
import { allows } from '../../flow/origins.ts';
import type { Foreseen } from '../../flow/secret-needs.ts';
import { catalogue } from '../../steps/catalogue.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { usePlace } from '../shell/navigation.ts';
import { reportFailure } from '../shell/notices.ts';
import { deleteSecret, isOnOffer, saveSecret, storedSecrets, useSecrets } from './secrets.ts';

/*
 * A credential never reaches the shared document unasked, since its log and its peers would keep it
 * for good. It goes to the device's store at once, marked as offered, and the document gets its name.
 * So an offer that is ignored loses nothing, leaks nothing, and leaves a flow that runs.
 */

/** Keeps a credential on the device, unless it is there already, and gives the name that it has. */
export function hold(
  { value, kind }: Credential,
  { step, origin }: Pick<Sender, 'step' | 'origin'>,
  taken: readonly string[],
): string {
  const { all } = useSecrets.getState();
  const usable = all.filter((secret) => secret.heldFrom === undefined || isOnOffer(secret));
  const same = usable.find(
    (secret) => secret.value === value && (origin === undefined || allows(secret.origins, origin)),
  );
  if (same) return same.name;
  const name = freeSecretName({ kind, step, origin }, [...taken, ...all.map((it) => it.name)]);
  const origins = origin === undefined ? [] : [origin];
  saveSecret({ name, value, origins, heldFrom: usePlace.getState().session?.id }).catch(
    reportFailure,
  );
  return name;
}

export const namesIn = (whole: unknown) => secretNamesIn(whole, catalogue);

/** A flow or a step as it may go into the document. Its credentials are on offer. */
export async function holdBack<T>(whole: T, known?: Foreseen): Promise<T> {
  await storedSecrets();
  const taken = namesIn(whole);
  return mapSenders(
    whole,
    catalogue,
    (sender) => {
      const found = findCredentials(sender.input, sender.use);
      return withReferences(
        sender.input,
        found.map((it) => ({ ...it, name: hold(it, sender, taken) })),
      );
    },
    known,
  );
}

/** Declines an offer: the value is written into the flows that name it, and is a secret no more. */
export async function keepInFlows(workspace: Workspace, name: string, value: string) {
  const written = <T>(whole: T) =>
    mapSenders(whole, catalogue, ({ input, use }) => withValue(input, use, name, value));
  for (const flow of workspace.outline.flows.flatMap(({ key }) => workspace.flow(key) ?? [])) {
    flow.together(() => {
      for (const [card, step] of flow.snapshot.steps)
        if (namesIn(step).includes(name)) flow.updateStep(card, written);
      if (namesIn(flow.snapshot.flow.flows).includes(name)) flow.updateFields(written);
    });
  }
  await deleteSecret(name);
}
