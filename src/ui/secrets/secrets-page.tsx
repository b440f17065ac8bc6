import { KeyRound, Plus } from 'lucide-react';
import { useEffect, useReducer } from 'react';
import { findSecret } from '../../engine/secrets/store.ts';
import { credentialsOf } from '../../flow/credential-edits.ts';
import { Empty } from '../controls/empty.tsx';
import { useSession } from '../shell/context.ts';
import { Page, PageSection } from '../shell/page.tsx';
import { byName, supply } from './needs.ts';
import { askForSecret } from './secret-dialog.tsx';
import { FlowLinks, SecretRow } from './secret-row.tsx';
import { useSecrets } from './secrets.ts';
import { flowsOf, secretUses } from './uses.ts';

const INTRO =
  'Keys, tokens and passwords stay on this device, and each is sent only to the origins that you allow. Flows hold only their names, so a teammate adds their own.';

export default function SecretsPage() {
  const { workspace } = useSession();
  const [, refresh] = useReducer((count: number) => count + 1, 0);
  useEffect(() => workspace.subscribeToAll(refresh), [workspace]);
  const { all, isLoaded } = useSecrets();
  if (!isLoaded) return null;

  const wanted = byName(secretUses(workspace));
  const missing = wanted.filter(({ name }) => !findSecret(all, name));
  const exposed = flowsOf(workspace).flatMap((each) => {
    const steps = credentialsOf(each.flow.snapshot.flow, each.flow.catalogue).map((it) => it.step);
    return [...new Set(steps)].map((step) => ({ ...each, step }));
  });
  const add = (
    <button
      className="button primary"
      onClick={() => void askForSecret({ title: 'New secret', local: true })}
    >
      <Plus /> New secret
    </button>
  );

  return (
    <Page intro={INTRO}>
      {missing.length > 0 && (
        <PageSection title="Missing on this device">
          <ul className="secret-list">
            {missing.map((each) => (
              <li key={each.name} aria-label={each.name}>
                <div className="spacer">
                  <code>{each.name}</code>
                  <p className="hint">
                    Needed by <FlowLinks uses={each.needs} />
                  </p>
                </div>
                <button className="button" onClick={() => void supply(each, all)}>
                  Add
                </button>
              </li>
            ))}
          </ul>
        </PageSection>
      )}
      <PageSection title="On this device" actions={add}>
        {all.length === 0 ? (
          <Empty
            icon={KeyRound}
            title="No secrets yet"
            text="Add one here, or paste a token into a header of an HTTP request."
          />
        ) : (
          <ul className="secret-list">
            {all.map((secret) => (
              <SecretRow
                key={secret.name}
                secret={secret}
                wanted={findSecret(wanted, secret.name)}
              />
            ))}
          </ul>
        )}
      </PageSection>
      {exposed.length > 0 && (
        <PageSection title="Written into flows">
          <p className="hint">
            These steps hold what looks like a key or password, which everyone who has this
            workspace can read. Open the step, and choose Store as secret.
          </p>
          <ul className="secret-list">
            {exposed.map((use) => (
              <li key={`${use.flow.key} ${use.step}`}>
                <p>
                  <code>{use.step}</code> in <FlowLinks uses={[use]} />
                </p>
              </li>
            ))}
          </ul>
        </PageSection>
      )}
    </Page>
  );
}
