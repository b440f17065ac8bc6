import { useEffect } from 'react';
import { create } from 'zustand';
import type { DeviceSecret } from '../../browser/idb-secrets.ts';
import { useSession } from '../shell/context.ts';
import { notify, reportFailure } from '../shell/notices.ts';
import { keepInFlows } from './held.ts';
import { supply, type Wanted } from './needs.ts';
import { saveSecret } from './secrets.ts';

/** The offers that stand beside their field, and so need not stand above the canvas too. */
export const useOffersInForm = create<{ names: string[] }>(() => ({ names: [] }));

export function useShownInForm(shown: string[]): void {
  const key = shown.join();
  useEffect(() => {
    const own = key.split(',');
    useOffersInForm.setState(({ names }) => ({ names: [...names, ...own] }));
    return () =>
      useOffersInForm.setState(({ names }) => ({
        names: names.filter((name) => !own.includes(name)),
      }));
  }, [key]);
}

/** Makes a held credential a secret for good. Only if nobody knows where it goes does that take a form. */
export async function accept(secret: DeviceSecret, wanted: Wanted): Promise<void> {
  const origins = secret.origins.length > 0 ? secret.origins : wanted.origins;
  if (origins.length === 0 && !wanted.local) {
    await supply(wanted, [secret]);
    return;
  }
  await saveSecret({ ...secret, origins, heldFrom: undefined });
  notify(
    `Stored as the secret ${secret.name}${origins.length > 0 ? `, for ${origins.join(', ')} only` : ''}.`,
  );
}

interface Props {
  secret: DeviceSecret;
  wanted: Wanted;
  /** The start of its first sentence, such as `This looks like`. */
  lead: string;
}

/** The choice about a credential that was held back from the document. */
export function Offer({ secret, wanted, lead }: Props) {
  const { workspace } = useSession();
  const origins = secret.origins.length > 0 ? secret.origins : wanted.origins;
  return (
    <div
      className="banner secret-banner"
      data-tone="waiting"
      role="group"
      aria-label="Secret offer"
    >
      <p>
        {lead} a key or password, so it is held on this device as <code>{secret.name}</code>
        {origins.length > 0 && `, for ${origins.join(', ')}`}. In the flow, your teammates could
        read it.
      </p>
      <button
        className="button primary"
        onClick={() => void accept(secret, wanted).catch(reportFailure)}
      >
        Store as secret
      </button>
      <button
        className="button"
        onClick={() => void keepInFlows(workspace, secret.name, secret.value).catch(reportFailure)}
      >
        Keep in the flow
      </button>
    </div>
  );
}
