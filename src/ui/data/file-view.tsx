import { Code, Download, FileText } from 'lucide-react';
import { lazy, Suspense, useState } from 'react';
import { readFile, type FileValue } from '../../blobs/file.ts';
import { download } from '../../browser/download.ts';
import { isDocument } from '../../documents/handle.ts';
import { counted } from '../../tables/wording.ts';
import { ErrorBanner } from '../controls/error-banner.tsx';
import { IconButton } from '../controls/icon-button.tsx';
import { useLoaded } from '../controls/use-loaded.ts';
import { blobs } from '../device.ts';
import { bytesIn, sizeOf } from './file-size.ts';
import { Grid } from './grid.tsx';
import { peekTable, peekText } from './peek.ts';
import { TextView } from './text-view.tsx';

const DocumentView = lazy(() => import('./document-view.tsx'));
const WorkbookView = lazy(() => import('./workbook-view.tsx'));
const Picture = lazy(() => import('./picture.tsx'));

const LARGEST_PICTURE = 20_000_000;

function pictureTypeOf(file: FileValue): string | undefined {
  const ending = /\.(svg|png|jpe?g|gif|webp)$/i.exec(file.name)?.[1]?.toLowerCase();
  if (!ending || ('size' in file && file.size > LARGEST_PICTURE)) return undefined;
  return `image/${ending.replace('svg', 'svg+xml').replace('jpg', 'jpeg')}`;
}

async function preview(file: FileValue) {
  if (/\.zip$/i.test(file.name)) return (await import('./peek-archive.ts')).peekArchive(file);
  const table = /\.[ct]sv$/i.test(file.name)
    ? await peekTable(file).catch(() => undefined)
    : undefined;
  // A table that needed an override to be read would not show what the file holds.
  return table && !table.problem ? table : peekText(file);
}

export function FileView({ file }: { file: FileValue }) {
  const pictureType = pictureTypeOf(file);
  const isWorkbook = /\.xls[xm]$/i.test(file.name) && 'blob' in file;
  const isMarkdown = /\.(?:md|markdown)$/i.test(file.name);
  const [isSource, setSource] = useState(false);
  const isRendered = isMarkdown && !isSource;
  const { value, error } = useLoaded(file, async () =>
    pictureType || isWorkbook ? undefined : preview(file),
  );
  return (
    <div className="file-view">
      <div className="file-head">
        <FileText />
        <strong className="truncate">{file.name}</strong>
        <span className="hint spacer">
          {isDocument(file) && file.pageCount !== null && `${counted(file.pageCount, 'page')}, `}
          {sizeOf(file)}
          {value && !value.isWhole && !isRendered && ', of which the start is shown'}
        </span>
        {isMarkdown && (
          <IconButton
            icon={Code}
            label="Markdown source"
            aria-pressed={isSource}
            onClick={() => setSource(!isSource)}
          />
        )}
        <button
          className="button"
          onClick={() => void download(file.name, readFile(blobs, file), bytesIn(file))}
        >
          <Download /> Download
        </button>
      </div>
      {error && <ErrorBanner text={error} />}
      <Suspense>{isWorkbook && <WorkbookView key={file.blob} file={file} />}</Suspense>
      <Suspense>{pictureType && <Picture file={file} type={pictureType} />}</Suspense>
      <Suspense>
        {isRendered && <DocumentView key={'blob' in file ? file.blob : file.text} file={file} />}
      </Suspense>
      {value &&
        !isRendered &&
        ('columns' in value ? (
          <Grid {...value} />
        ) : (
          value.text !== undefined && <TextView text={value.text} />
        ))}
    </div>
  );
}
