import { BrushCleaning, LoaderCircle, Trash2 } from 'lucide-react';
import { retentionOf } from '../../browser/housekeeper.ts';
import { formatSize } from '../../engine/describe.ts';
import { ErrorBanner } from '../controls/error-banner.tsx';
import { IconButton } from '../controls/icon-button.tsx';
import { useLoaded } from '../controls/use-loaded.ts';
import { database } from '../device.ts';
import { Sheet } from '../runs/sheet.tsx';
import { PageSection } from '../shell/page.tsx';
import { Confirmation } from './confirmation.tsx';
import { measureSpace, type Part } from './space.ts';
import { describeFreed, storage } from './storage.ts';
import { useAction } from './use-action.tsx';

async function freeUp(): Promise<string> {
  const freed = await storage.free(await storage.plan(await retentionOf(database)));
  return (
    describeFreed(freed) || 'Nothing is unused. To make room, delete old runs or clear a file.'
  );
}

export function SpaceSection({ revision, onChange }: { revision: number; onChange: () => void }) {
  const { latest: space, error } = useLoaded(revision, measureSpace);
  const action = useAction(onChange);
  const largest = Math.max(...(space?.parts ?? []).map(({ bytes }) => bytes));
  return (
    <PageSection
      title="Space"
      actions={
        <button className="button" disabled={action.isBusy} onClick={() => action.perform(freeUp)}>
          {action.isBusy ? <LoaderCircle /> : <BrushCleaning />} Free up space
        </button>
      }
    >
      {action.outcome}
      {error && <ErrorBanner text={error} />}
      {!space && !error && <p className="hint">Measuring…</p>}
      {space && (
        <>
          <p>
            <strong>{formatSize(space.usage)}</strong> used
            {space.quota !== undefined && `, of a quota of about ${formatSize(space.quota)}`}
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
            {space.parts.map((part) => (
              <PartRow key={part.key} {...{ part, largest, action }} />
            ))}
          </ul>
          {largest > space.usage && (
            <p className="hint">
              The browser compresses what it keeps, so these take less room than their sizes.
            </p>
          )}
        </>
      )}
    </PageSection>
  );
}

interface RowProps {
  part: Part;
  largest: number;
  action: ReturnType<typeof useAction>;
}

function PartRow({ part: { title, note, bytes, removal }, largest, action }: RowProps) {
  return (
    <li>
      <span className="truncate">
        <strong>{title}</strong> <span className="hint">{note}</span>
      </span>
      <progress className="storage-bar" aria-hidden value={bytes} max={largest} />
      <span>{formatSize(bytes)}</span>
      {removal && (
        <Sheet
          title={removal.label}
          trigger={
            <IconButton
              icon={Trash2}
              label={removal.label}
              subject={title}
              disabled={action.isBusy}
            />
          }
        >
          {(close) => (
            <Confirmation
              onConfirm={() => {
                close();
                action.perform(removal.perform);
              }}
            >
              {removal.warning}
            </Confirmation>
          )}
        </Sheet>
      )}
    </li>
  );
}
