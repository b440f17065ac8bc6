import { ShieldCheck } from 'lucide-react';
import { useReducer } from 'react';
import { useLoaded } from '../controls/use-loaded.ts';
import { PageSection } from '../shell/page.tsx';
import { useAction } from './use-action.tsx';

const REFUSED =
  'The browser said no for now. Most agree once you install Millrace as an app, bookmark it or use it often. Until then, export the flows that matter to you.';

export function PersistenceSection() {
  const [asked, onAnswer] = useReducer((count: number) => count + 1, 0);
  const { latest: isPersistent } = useLoaded(asked, () => navigator.storage.persisted());
  const { isBusy, perform, outcome } = useAction(onAnswer);
  const ask = () => perform(async () => ((await navigator.storage.persist()) ? '' : REFUSED));
  return (
    <PageSection
      title="Persistent storage"
      actions={
        isPersistent === false && (
          <button className="button" disabled={isBusy} onClick={ask}>
            <ShieldCheck /> Ask to keep my data
          </button>
        )
      }
    >
      {isPersistent !== undefined && (
        <p className="page-intro" aria-live="polite">
          {isPersistent
            ? 'On. The browser keeps all of this until you clear the data of this site.'
            : 'Off. The browser may delete all of this without asking, when the disk runs low or after a long time without a visit.'}
        </p>
      )}
      {outcome}
    </PageSection>
  );
}
