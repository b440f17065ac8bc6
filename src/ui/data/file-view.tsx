import { Download, FileText } from 'lucide-react';
import { readFile, type FileValue } from '../../blobs/file.ts';
import { download } from '../../browser/download.ts';
import { ErrorBanner } from '../controls/error-banner.tsx';
import { useLoaded } from '../controls/use-loaded.ts';
import { blobs } from '../device.ts';
import { sizeOf } from './file-size.ts';
import { Grid } from './grid.tsx';
import { peekTable, peekText } from './peek.ts';
import { TextView } from './text-view.tsx';

async function preview(file: FileValue) {
  const table = /\.[ct]sv$/i.test(file.name)
    ? await peekTable(file).catch(() => undefined)
    : undefined;
  return table ?? peekText(file);
}

export function FileView({ file }: { file: FileValue }) {
  const { value, error } = useLoaded(file, () => preview(file));
  return (
    <div className="file-view">
      <div className="file-head">
        <FileText />
        <strong className="truncate">{file.name}</strong>
        <span className="hint spacer">
          {sizeOf(file)}
          {value && !value.isWhole && ', of which the start is shown'}
        </span>
        <button className="button" onClick={() => void download(file.name, readFile(blobs, file))}>
          <Download /> Download
        </button>
      </div>
      {error && <ErrorBanner text={error} />}
      {value &&
        ('columns' in value ? (
          <Grid {...value} />
        ) : (
          value.text !== undefined && <TextView text={value.text} />
        ))}
    </div>
  );
}
