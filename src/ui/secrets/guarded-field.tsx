import type { ComponentProps } from 'react';
import { findSecret } from '../../engine/secrets/store.ts';
import { withReferences } from '../../flow/credential-edits.ts';
import { findCredentials } from '../../flow/credentials.ts';
import { withKey, type Json } from '../../flow/json.ts';
import { valueAt } from '../../flow/path.ts';
import { defaultsOf, destinationOf } from '../../flow/secret-needs.ts';
import { secretsIn, type SecretUse } from '../../flow/secrets.ts';
import { SecretsAllowed } from '../inspector/control-props.ts';
import { Field } from '../inspector/field.tsx';
import { useFlow, useSnapshot } from '../shell/context.ts';
import { reportFailure } from '../shell/notices.ts';
import { hold, namesIn } from './held.ts';
import { byName } from './needs.ts';
import { accept, Offer, useShownInForm } from './offer.tsx';
import { isOnOffer, storedSecrets, useSecrets } from './secrets.ts';
import { useHeldBack } from './use-held-back.ts';

interface Props extends ComponentProps<typeof Field> {
  name: string;
  use: SecretUse;
  /** The whole input that it is a field of. */
  input: Json | undefined;
}

/** A field that may take secrets. It keeps credentials out of the document, and warns of any in it. */
export function GuardedField({ name: field, use, input, ...control }: Props) {
  const flow = useFlow();
  const { card, value, onChange } = control;
  const step = useSnapshot(({ steps }) => steps.get(card)?.id ?? '');
  const senderWith = (next: Json | undefined) => ({
    step,
    use,
    origin: destinationOf(withKey(input, field, next), use, defaultsOf(flow.snapshot.flow)),
  });
  const { origin } = senderWith(value);
  const all = useSecrets((state) => state.all);
  const namesInUse = () => namesIn(flow.snapshot.flow);
  const typed = useHeldBack(field, senderWith, value, onChange, namesInUse);

  const uses = (names: string[]) =>
    byName(names.map((name) => ({ name, step, origin, local: use.local })));
  const offers = uses(secretsIn(value).map(({ name }) => name)).flatMap((wanted) => {
    const secret = findSecret(all, wanted.name);
    return isOnOffer(secret) ? [{ secret, wanted }] : [];
  });
  useShownInForm(offers.map(({ secret }) => secret.name));

  const own = { [field]: value ?? null };
  const literals = findCredentials(own, use);
  async function cure() {
    const named = literals.map((it) => ({ ...it, name: hold(it, { step, origin }, namesInUse()) }));
    onChange(valueAt(withReferences(own, named), [field]));
    for (const wanted of uses(named.map(({ name }) => name))) {
      const secret = findSecret(await storedSecrets(), wanted.name);
      if (isOnOffer(secret)) await accept(secret, wanted);
    }
  }

  return (
    <SecretsAllowed value={{ origin, local: use.local }}>
      <div
        className="guarded-field"
        onBlur={typed.settle}
        // A shortcut may start a run, and takes its second key before any field sees it.
        onKeyDown={({ key }) => (key === 'Control' || key === 'Meta') && typed.settle()}
      >
        <div onFocus={({ target }) => typed.turnTo(target)}>
          <Field {...control} value={typed.value} onChange={typed.change} />
        </div>
        {offers.map((offer) => (
          <Offer key={offer.secret.name} {...offer} lead="This looks like" />
        ))}
        {literals.length > 0 && (
          <div
            className="banner secret-banner"
            data-tone="waiting"
            role="group"
            aria-label="Secret warning"
          >
            <p>
              A key or password is written into the flow here. Everyone who has this workspace can
              read it, also in its history. If that matters, have a new one issued.
            </p>
            <button className="button" onClick={() => void cure().catch(reportFailure)}>
              Store as secret
            </button>
          </div>
        )}
      </div>
    </SecretsAllowed>
  );
}
