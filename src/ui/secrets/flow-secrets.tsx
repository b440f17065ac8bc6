import { useMemo } from 'react';
import { findSecret } from '../../engine/secrets/store.ts';
import { defaultsOf, secretsNeeded } from '../../flow/secret-needs.ts';
import { linkedFlow } from '../../workspace/calls.ts';
import { useFlow, useLinked } from '../shell/context.ts';
import { byName, isLacking, supply } from './needs.ts';
import { Offer, useOffersInForm } from './offer.tsx';
import { isOnOffer, useSecrets } from './secrets.ts';

/** More would push the canvas away. The next shows when one is settled. */
const MOST_OFFERS = 2;

/** Above the canvas: credentials that wait for a choice, and secrets that this device lacks. */
export default function FlowSecrets() {
  const { catalogue } = useFlow();
  const { flow } = useLinked(linkedFlow);
  const { all, isLoaded } = useSecrets();
  const inForm = useOffersInForm(({ names }) => names);
  const wanted = useMemo(
    () => byName(secretsNeeded(flow, catalogue, defaultsOf(flow))),
    [flow, catalogue],
  );
  if (!isLoaded) return null;

  const offers = wanted.flatMap((each) => {
    const secret = findSecret(all, each.name);
    return isOnOffer(secret) && !inForm.includes(secret.name) ? [{ secret, wanted: each }] : [];
  });
  const lacking = wanted.filter(
    (each) => isLacking(each, all) && !isOnOffer(findSecret(all, each.name)),
  );
  async function supplyAll() {
    for (const each of lacking) if (!(await supply(each, all))) return;
  }
  return (
    <>
      {offers.slice(0, MOST_OFFERS).map((offer) => (
        <Offer
          key={offer.secret.name}
          {...offer}
          lead={`The step "${offer.wanted.needs[0]?.step ?? ''}" had`}
        />
      ))}
      {lacking.length > 0 && (
        <div className="banner secret-banner" data-tone="waiting">
          <p>
            This flow needs {lacking.length === 1 ? 'a secret' : 'secrets'} that this device lacks:{' '}
            <code>{lacking.map(({ name }) => name).join(', ')}</code>
          </p>
          <button className="button" onClick={() => void supplyAll()}>
            {lacking.length === 1 ? 'Add the secret' : 'Add the secrets'}
          </button>
        </div>
      )}
    </>
  );
}
