import { LoaderCircle, ScanSearch } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import { formatSize } from '../../engine/describe.ts';
import { describeDamage, type Damage } from '../../library/storage/damage.ts';
import { formatTime } from '../runs/status.tsx';
import { PageSection } from '../shell/page.tsx';
import { storage } from './storage.ts';
import { useAction } from './use-action.tsx';

const MOST_SHOWN = 20;

function lineOf({ id, file, run }: Damage): string {
  const what = file ?? `Data ${id.slice(0, 12)}`;
  return run ? `${what}, in the run of ${run.name} from ${formatTime(run.startedAt)}` : what;
}

function DamageList({ damage }: { damage: Damage[] }) {
  return (
    <div className="banner" data-tone="bad">
      <p>This is damaged. To mend a file, choose it again. To mend a result, run its flow again.</p>
      <ul>
        {damage.slice(0, MOST_SHOWN).map((each) => (
          <li key={each.id}>{lineOf(each)}</li>
        ))}
        {damage.length > MOST_SHOWN && <li>and {damage.length - MOST_SHOWN} more</li>}
      </ul>
    </div>
  );
}

export function DamageSection() {
  const { isBusy, perform, outcome } = useAction();
  const [checked, setChecked] = useState(0);
  const checking = useRef<AbortController>(undefined);
  useEffect(() => () => checking.current?.abort(), []);

  async function check() {
    const { signal } = (checking.current = new AbortController());
    setChecked(0);
    const { bytes, damaged } = await storage.blobs.verify({ signal, onProgress: setChecked });
    if (damaged.length > 0) return <DamageList damage={await describeDamage(storage, damaged)} />;
    return `Checked ${formatSize(bytes)}. Nothing is damaged.`;
  }

  return (
    <PageSection
      title="Damage"
      actions={
        <button className="button" disabled={isBusy} onClick={() => perform(check)}>
          {isBusy ? <LoaderCircle /> : <ScanSearch />} Check for damage
        </button>
      }
    >
      <p className="page-intro">
        A check reads every file and result, and compares it with the fingerprint that it was stored
        under.
      </p>
      {isBusy && <p>Checked {formatSize(checked)} so far…</p>}
      {outcome}
    </PageSection>
  );
}
