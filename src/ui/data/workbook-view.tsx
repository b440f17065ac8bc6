import { Tabs } from 'radix-ui';
import { useState } from 'react';
import type { FileValue } from '../../blobs/file.ts';
import { counted } from '../../tables/wording.ts';
import { ErrorBanner } from '../controls/error-banner.tsx';
import { useLoaded } from '../controls/use-loaded.ts';
import { Grid } from './grid.tsx';
import { peekTable } from './peek.ts';

/** A tab for each sheet, with its first rows as /table/read would read them. */
export default function WorkbookView({ file }: { file: FileValue }) {
  const [chosen, choose] = useState<number>();
  const { value, latest, error } = useLoaded(chosen, () =>
    peekTable(file, chosen === undefined ? {} : { sheet: chosen + 1 }),
  );
  const sheets = latest?.sheets ?? [];
  const shown = String(chosen ?? sheets.findIndex(({ isRead }) => isRead));
  if (!latest) return error && <ErrorBanner text={error} />;
  return (
    <Tabs.Root className="tables-view" value={shown} onValueChange={(at) => choose(Number(at))}>
      <Tabs.List aria-label="Sheets">
        {sheets.map(({ name, isHidden }, at) => (
          <Tabs.Trigger key={name} value={String(at)}>
            {name}
            {isHidden && <span className="count">hidden</span>}
          </Tabs.Trigger>
        ))}
      </Tabs.List>
      <Tabs.Content value={shown} tabIndex={-1}>
        {error && <ErrorBanner text={error} />}
        {value && <Grid {...value} />}
      </Tabs.Content>
      {value && !value.isWhole && (
        <p className="hint">The first {counted(value.rowCount, 'row')} are shown.</p>
      )}
    </Tabs.Root>
  );
}
