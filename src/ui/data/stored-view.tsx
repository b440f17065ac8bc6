import { Braces, Download, FileJson } from 'lucide-react';
import { useState } from 'react';
import { download } from '../../browser/download.ts';
import { formatSize } from '../../engine/describe.ts';
import { load, type Stored } from '../../engine/stored.ts';
import type { Json } from '../../flow/json.ts';
import { valueAt } from '../../flow/path.ts';
import { Empty } from '../controls/empty.tsx';
import { ErrorBanner } from '../controls/error-banner.tsx';
import { IconButton } from '../controls/icon-button.tsx';
import { useLoaded } from '../controls/use-loaded.ts';
import { blobs } from '../device.ts';
import { TextView } from './text-view.tsx';
import { ValueView } from './value-view.tsx';

/** Parsing more than this would freeze the page. */
const LARGEST_SHOWN = 20_000_000;

function save(stored: Stored): Promise<void> {
  return download(
    'value.json',
    'blob' in stored ? blobs.stream(stored.blob) : [JSON.stringify(stored.value)],
    'blob' in stored ? stored.size : 0,
  );
}

interface Props {
  stored: Stored;
  /** Shows only what the value has under this key, or nothing. */
  part?: string;
  /** What to show and save in place of the value. */
  shown?: (value: Json) => Json;
}

/** A value from the journal, as a table, a file or a tree, and as raw JSON on request. */
export function StoredView({ stored, part, shown }: Props) {
  if ('value' in stored || stored.size <= LARGEST_SHOWN)
    return <LoadedView stored={stored} part={part} shown={shown} />;
  return (
    <Empty
      icon={FileJson}
      title={`${formatSize(stored.size)} of JSON`}
      text="That is too much to show here."
    >
      <button className="button" onClick={() => void save(stored)}>
        <Download /> Download
      </button>
    </Empty>
  );
}

function LoadedView({ stored, part, shown }: Props) {
  const [isRaw, setRaw] = useState(false);
  const { value: whole, error } = useLoaded(stored, () => load(blobs, stored).then(shown));
  const value = part === undefined ? whole : valueAt(whole, [part]);
  if (error) return <ErrorBanner text={error} />;
  if (value === undefined) return null;
  return (
    <div className="stored-view">
      <div className="view-tools">
        {isRaw && (
          <IconButton
            icon={Download}
            label="Save as JSON"
            onClick={() => void save(part === undefined && !shown ? stored : { value })}
          />
        )}
        <IconButton
          icon={Braces}
          label="Raw JSON"
          aria-pressed={isRaw}
          onClick={() => setRaw(!isRaw)}
        />
      </div>
      {isRaw ? <TextView text={JSON.stringify(value, null, 2)} /> : <ValueView value={value} />}
    </div>
  );
}
