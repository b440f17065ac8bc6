import { Trash2 } from 'lucide-react';
import { Fragment } from 'react';
import type { DeviceSecret } from '../../browser/idb-secrets.ts';
import { allows } from '../../flow/origins.ts';
import type { SecretNeed } from '../../flow/secret-needs.ts';
import { IconButton } from '../controls/icon-button.tsx';
import { useSession } from '../shell/context.ts';
import { addressOf } from '../shell/navigation.ts';
import { notify, reportFailure } from '../shell/notices.ts';
import type { Wanted } from './needs.ts';
import { askForSecret } from './secret-dialog.tsx';
import { deleteSecret, saveSecret } from './secrets.ts';

interface InFlow {
  flow: { key: string };
  label: string;
}

export function FlowLinks({ uses }: { uses: InFlow[] }) {
  const { id } = useSession();
  const flows = new Map(uses.map(({ flow, label }) => [flow.key, label]));
  return [...flows].map(([key, label], at) => (
    <Fragment key={key}>
      {at > 0 && ', '}
      <a href={addressOf(id, key)}>{label}</a>
    </Fragment>
  ));
}

async function remove(secret: DeviceSecret) {
  await deleteSecret(secret.name);
  const undo = { label: 'Undo', perform: () => saveSecret(secret).catch(reportFailure) };
  notify(`The secret ${secret.name} was deleted.`, { action: secret.fault ? undefined : undo });
}

export function SecretRow({
  secret,
  wanted,
}: {
  secret: DeviceSecret;
  wanted?: Wanted<SecretNeed & InFlow>;
}) {
  const { name, origins, fault, heldFrom } = secret;
  const refused = wanted?.origins.filter((origin) => !allows(origins, origin)) ?? [];
  return (
    <li aria-label={name}>
      <div className="spacer">
        <p>
          <code>{name}</code>{' '}
          <span className="hint" aria-hidden>
            ••••••••
          </span>
        </p>
        <p className="hint">
          {origins.length > 0
            ? `Sent only to ${origins.join(', ')}`
            : 'Sent nowhere until it has an origin'}
        </p>
        <p className="hint">
          {wanted ? (
            <>
              Used by <FlowLinks uses={wanted.needs} />
            </>
          ) : (
            'No flow of this workspace uses it'
          )}
        </p>
        {heldFrom && (
          <p className="hint">
            It was held back from a flow, where the offer to store it still stands.
          </p>
        )}
        {refused.length > 0 && !fault && (
          <p className="problem">
            A step wants to send it to {refused.join(', ')}, which is not allowed.
          </p>
        )}
        {fault && <p className="problem">{fault}</p>}
      </div>
      <button
        className="button"
        onClick={() => void askForSecret({ title: 'Change secret', name, local: true })}
      >
        Change
      </button>
      <IconButton
        icon={Trash2}
        label="Delete"
        onClick={() => void remove(secret).catch(reportFailure)}
      />
    </li>
  );
}
