import { useMemo, useState } from 'react';
import type { FileValue } from '../../blobs/file.ts';
import { isDocument } from '../../documents/handle.ts';
import { listPages, readDocument } from '../../documents/pages.ts';
import { withUnixLines } from '../../documents/text.ts';
import { ErrorBanner } from '../controls/error-banner.tsx';
import { useLoaded } from '../controls/use-loaded.ts';
import { blobs } from '../device.ts';
import '../styles/document.css';
import { Markdown } from './markdown.tsx';
import { peekText } from './peek.ts';

/** In bytes. More would hold up the page. */
const PORTION = 128_000;
const MOST_SHOWN = 8 * PORTION;

async function startOf(file: FileValue, limit: number) {
  if (isDocument(file)) {
    return { ...(await readDocument(blobs, file, limit)), isWhole: file.size <= limit };
  }
  const { text = '', isWhole } = await peekText(file);
  return { markdown: withUnixLines(text), starts: [], isWhole };
}

export default function DocumentView({ file }: { file: FileValue }) {
  const [limit, setLimit] = useState(PORTION);
  const { latest, error } = useLoaded(limit, () => startOf(file, limit));
  const rendered = useMemo(
    () => latest && <Markdown text={latest.markdown} pageStarts={latest.starts} />,
    [latest],
  );
  const unread = isDocument(file) ? file.unreadPages : [];
  if (error) return <ErrorBanner text={error} />;
  return (
    <div className="document-view" role="document" aria-label={file.name} tabIndex={0}>
      {unread.length > 0 && (
        <p className="banner" data-tone="waiting">
          No text could be read on {listPages(unread)}. For scans, use the step Convert with
          Docling.
        </p>
      )}
      <div className="prose">
        {rendered}
        {latest?.markdown === '' && <p className="hint">It has no text.</p>}
        {latest?.isWhole === false &&
          (isDocument(file) && limit < MOST_SHOWN ? (
            <button className="button" onClick={() => setLimit(limit * 2)}>
              Show more
            </button>
          ) : (
            <p className="hint">Download it to read the rest.</p>
          ))}
      </div>
    </div>
  );
}
