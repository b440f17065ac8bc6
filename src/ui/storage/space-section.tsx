import { BrushCleaning, LoaderCircle, Trash2 } from 'lucide-react';
import { retentionOf } from '../../browser/housekeeper.ts';
import { formatSize } from '../../engine/describe.ts';
import { usageOf } from '../../library/storage/usage.ts';
import { counted } from '../../tables/wording.ts';
import { ErrorBanner } from '../controls/error-banner.tsx';
import { IconButton } from '../controls/icon-button.tsx';
import { useLoaded } from '../controls/use-loaded.ts';
import { database } from '../device.ts';
import { Sheet } from '../runs/sheet.tsx';
import { PageSection } from '../shell/page.tsx';
import { Confirmation } from './confirmation.tsx';
import { deleteRuns, describeFreed, storage } from './storage.ts';
import { useAction } from './use-action.tsx';

interface Part {
  title: string;
  note: string;
  bytes: number;
  /** Set for the runs of one flow. */
  flow?: string;
}

async function measure() {
  const { flows, fileBytes, otherBytes, unusedBytes } = await usageOf(storage, Date.now());
  const parts: Part[] = [
    ...flows.map(({ flow, name, runs, bytes }) => {
      return { flow, bytes, title: name, note: `${counted(runs, 'run')}, with files and results` };
    }),
    { title: 'Chosen files', note: 'Until you clear or replace them', bytes: fileBytes },
    {
      title: 'Flows',
      note: 'With their edits and the trash',
      bytes: await storage.documentBytes(),
    },
    { title: 'Work in progress', note: 'And published events', bytes: otherBytes },
    { title: 'Unused', note: 'Nothing refers to it any more', bytes: unusedBytes },
  ].filter(({ bytes }) => bytes > 0);
  const total = parts.reduce((sum, { bytes }) => sum + bytes, 0);
  const { usage = total, quota } = await navigator.storage.estimate();
  const rest = { title: 'Millrace itself', note: 'The offline app and its bookkeeping' };
  if (usage > total) parts.push({ ...rest, bytes: usage - total });
  return { parts, usage, quota, largest: Math.max(1, ...parts.map(({ bytes }) => bytes)) };
}

async function freeUp(): Promise<string> {
  const freed = await storage.free(await storage.plan(await retentionOf(database)));
  return (
    describeFreed(freed) ||
    'Nothing is unused. To make room, delete the history of a flow or set a limit below.'
  );
}

async function deleteHistory(flow: string): Promise<string> {
  const { items } = await storage.journal.query({ flow, limit: Infinity });
  const ended = items.filter(({ endedAt }) => endedAt !== undefined);
  return ended.length > 0 ? deleteRuns(ended.map(({ id }) => id)) : 'None of its runs has ended.';
}

export function SpaceSection({ revision, onChange }: { revision: number; onChange: () => void }) {
  const { latest: space, error } = useLoaded(revision, measure);
  const { isBusy, perform, outcome } = useAction(onChange);
  return (
    <PageSection
      title="Space"
      actions={
        <button className="button" disabled={isBusy} onClick={() => perform(freeUp)}>
          {isBusy ? <LoaderCircle /> : <BrushCleaning />} Free up space
        </button>
      }
    >
      {outcome}
      {error && <ErrorBanner text={error} />}
      {!space && !error && <p className="hint">Measuring…</p>}
      {space && (
        <>
          <p>
            <strong>{formatSize(space.usage)}</strong> used
            {space.quota !== undefined &&
              ` of the ${formatSize(space.quota)} that the browser allows`}
          </p>
          {space.quota !== undefined && (
            <progress
              className="storage-bar"
              aria-label="Space used"
              value={space.usage}
              max={space.quota}
            />
          )}
          <ul className="storage-parts" aria-label="What takes the space">
            {space.parts.map(({ title, note, bytes, flow }) => (
              <li key={flow ?? ` ${title}`}>
                <span className="truncate">
                  <strong>{title}</strong> <span className="hint">{note}</span>
                </span>
                <progress className="storage-bar" aria-hidden value={bytes} max={space.largest} />
                <span>{formatSize(bytes)}</span>
                {flow !== undefined && (
                  <Sheet
                    title="Delete history"
                    trigger={
                      <IconButton
                        icon={Trash2}
                        label="Delete history"
                        subject={title}
                        disabled={isBusy}
                      />
                    }
                  >
                    {(close) => (
                      <Confirmation
                        onConfirm={() => {
                          close();
                          perform(() => deleteHistory(flow));
                        }}
                      >
                        This deletes every ended run of <strong>{title}</strong> with its results,
                        and cannot be taken back. The flow stays.
                      </Confirmation>
                    )}
                  </Sheet>
                )}
              </li>
            ))}
          </ul>
        </>
      )}
    </PageSection>
  );
}
