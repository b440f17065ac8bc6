import { useState } from 'react';
import { retentionOf } from '../../browser/housekeeper.ts';
import type { Retention } from '../../library/storage/types.ts';
import { counted } from '../../tables/wording.ts';
import { useLoaded } from '../controls/use-loaded.ts';
import { database } from '../device.ts';
import { TextField } from '../runs/labelled.tsx';
import { PageSection } from '../shell/page.tsx';
import { describeFreed, storage } from './storage.ts';
import { useAction } from './use-action.tsx';

const DAY = 86_400_000;

const faultOf = (text: string) =>
  /^\s*([1-9]\d{0,5})?\s*$/.test(text)
    ? undefined
    : 'Give a whole number of 1 or more, or nothing.';
const numberOf = (text: string, unit = 1) => (text.trim() === '' ? undefined : Number(text) * unit);
const textOf = (limit: number | undefined, unit = 1) =>
  limit === undefined ? '' : String(limit / unit);

/** It deletes first, since on a full disk only that makes room for the setting. */
async function apply(retention: Retention): Promise<string> {
  const freed = await storage.free(await storage.plan(retention));
  await storage.setRetention(retention);
  return `Saved. ${describeFreed(freed)}`;
}

export function RetentionSection({
  revision,
  onChange,
}: {
  revision: number;
  onChange: () => void;
}) {
  const { latest: saved } = useLoaded(revision, () => retentionOf(database));
  const [typed, setTyped] = useState<{ days?: string; count?: string }>({});
  const { days = textOf(saved?.maxAge, DAY), count = textOf(saved?.maxRuns) } = typed;
  const wanted = { maxAge: numberOf(days, DAY), maxRuns: numberOf(count) };
  const isChanged = wanted.maxAge !== saved?.maxAge || wanted.maxRuns !== saved?.maxRuns;
  const canApply = saved !== undefined && isChanged && !faultOf(days) && !faultOf(count);
  const { value: going } = useLoaded([canApply, days, count, revision].join(), async () =>
    canApply ? (await storage.plan(wanted)).runs.length : undefined,
  );
  const { isBusy, perform, outcome } = useAction(onChange);

  return (
    <PageSection title="Old runs">
      <p className="page-intro">
        Every run is kept unless you set a limit. One that has not ended always stays, and so does
        one that a kept retry or parent needs.
      </p>
      <div className="storage-limits">
        <TextField
          label="Days to keep a run"
          placeholder="For ever"
          value={days}
          fault={faultOf(days)}
          onChange={(text) => setTyped({ count, days: text })}
        />
        <TextField
          label="Runs to keep of each flow"
          placeholder="All"
          value={count}
          fault={faultOf(count)}
          onChange={(text) => setTyped({ days, count: text })}
        />
      </div>
      <div className="row">
        <button
          className="button primary"
          disabled={going === undefined || isBusy}
          onClick={() => perform(() => apply(wanted))}
        >
          Apply
        </button>
        <span role="status">
          {going === 0 && 'No run is past these limits now.'}
          {going ? `This deletes ${counted(going, 'run')} now, and cannot be taken back.` : ''}
        </span>
      </div>
      {outcome}
    </PageSection>
  );
}
