import { Plus } from 'lucide-react';
import { use } from 'react';
import { findSecret } from '../../engine/secrets/store.ts';
import { isObject } from '../../flow/json.ts';
import { allows } from '../../flow/origins.ts';
import { Select } from '../controls/select.tsx';
import { SecretsAllowed, type ControlProps } from '../inspector/control-props.ts';
import type { SecretQuestion } from './secret-form.tsx';
import { useSecrets } from './secrets.ts';

const ask = async (question: SecretQuestion) =>
  (await import('./secret-dialog.tsx')).askForSecret(question);

/** Picks one of this device's secrets for a field, or makes a new one. */
export function SecretReference({ label, value, onChange }: ControlProps) {
  const { origin, local } = use(SecretsAllowed) ?? {};
  const { all, isLoaded } = useSecrets();
  const name = isObject(value) && typeof value.$secret === 'string' ? value.$secret : '';
  const secret = findSecret(all, name);
  const origins = origin === undefined ? [] : [origin];

  async function add(wanted?: string) {
    const added = await ask({ title: 'New secret', name: wanted, origins, local });
    if (added !== undefined) onChange({ $secret: added });
  }
  return (
    <div className="secret-picker">
      {(all.length > 0 || name !== '') && (
        <Select
          label={`${label} secret`}
          value={secret?.name ?? name}
          options={all.map((each) => [each.name, each.name])}
          onChange={($secret) => onChange({ $secret })}
        />
      )}
      <button className="button quiet add-row" onClick={() => void add()}>
        <Plus /> New secret
      </button>
      {name !== '' && isLoaded && !secret ? (
        <p className="problem">
          This device lacks it.{' '}
          <button className="link" onClick={() => void add(name)}>
            Add it
          </button>
        </p>
      ) : secret && origin !== undefined && !allows(secret.origins, origin) ? (
        <p className="problem">It may not be sent to {origin}. See the Secrets page.</p>
      ) : null}
    </div>
  );
}
