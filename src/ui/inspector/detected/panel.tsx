import { LoaderCircle } from 'lucide-react';
import { isFile, type FileValue } from '../../../blobs/file.ts';
import { load } from '../../../engine/stored.ts';
import { isObject, type Json, type JsonObject } from '../../../flow/json.ts';
import { valueAt } from '../../../flow/path.ts';
import { referenceKind, referencesIn } from '../../../flow/references.ts';
import { withFix } from '../../../tables/read/findings.ts';
import { counted } from '../../../tables/wording.ts';
import { useLoaded } from '../../controls/use-loaded.ts';
import { previewOf } from '../../data/peek.ts';
import { blobs } from '../../device.ts';
import { useGiven, valueOf } from '../../runs/given.ts';
import { stepOfCard, useRuns } from '../../runs/runs.ts';
import { useFlow } from '../../shell/context.ts';
import type { InputProps } from '../input-fields.tsx';
import { inputsOf } from '../problems.ts';
import { ColumnList } from './column-list.tsx';
import { Layout } from './layout.tsx';
import { NoteList } from './note-list.tsx';

/** The file that the next run would read. One that a step makes is known from the shown run. */
function useFile(card: string, field: Json | undefined): FileValue | undefined {
  const flow = useFlow();
  const given = useGiven(({ values }) => values);
  const lastInput = stepOfCard(useRuns(({ shown }) => shown)?.state, card)?.main?.input;
  const input = inputsOf(flow).find(({ name }) => isObject(field) && name === field.$input);
  const isMade = !input && referenceKind(field) !== undefined;
  const { value: made } = useLoaded(JSON.stringify(isMade && lastInput), async () =>
    isMade && lastInput ? valueAt(await load(blobs, lastInput), ['file']) : undefined,
  );
  const file = input ? valueOf(input, given) : isMade ? made : field;
  return isFile(file) ? file : undefined;
}

/** What /table/read makes of its file, before any run, with each finding open to correction. */
export default function DetectedPanel({ card, operation, onEdit }: InputProps) {
  const input = isObject(operation.input) ? operation.input : {};
  const { file: field, ...overrides } = input;
  const file = useFile(card, field);
  const { value, latest, error } = useLoaded(JSON.stringify([file, overrides]), async () =>
    file ? previewOf(file, overrides) : null,
  );
  const preview = file && !error ? latest : undefined;
  const isBusy = file !== undefined && value === undefined && !error;
  const apply = (change: JsonObject) =>
    onEdit(`detected ${Object.keys(change).join()}`, (now) =>
      withFix(isObject(now) ? now : {}, { input: change }),
    );

  return (
    <section className="detected" aria-label="Detected" aria-busy={isBusy}>
      <div className="field-head">
        <span className="field-label">Detected</span>
        <span className="hint">
          {isBusy ? (
            <LoaderCircle />
          ) : (
            preview?.findings.columns &&
            (preview.isWhole || preview.rows.length > 0) &&
            (preview.isWhole
              ? counted(preview.rows.length, 'row')
              : `From the first ${counted(preview.rows.length, 'row')}`)
          )}
        </span>
      </div>
      {!file && (
        <p className="hint">
          {referenceKind(field) === '$step'
            ? 'Its format and columns show here once the flow has run up to this step.'
            : 'Choose a file, and its format and columns show here.'}
        </p>
      )}
      {error && <p className="problem">{error}</p>}
      {preview && (
        <>
          <NoteList tone="bad" notes={preview.problem ? [preview.problem] : []} onFix={apply} />
          <NoteList
            tone="waiting"
            notes={preview.findings.notes.filter(({ isWarning }) => isWarning && !preview.problem)}
            onFix={apply}
          />
          {preview.problem && preview.findings.columns && preview.rows.length > 0 && (
            <p className="hint">Once that is settled, it may read like this.</p>
          )}
          <Layout findings={preview.findings} input={input} onChange={apply} />
          <ColumnList preview={preview} input={input} onChange={apply} />
          <NoteList
            notes={preview.findings.notes.filter(({ isWarning }) => !isWarning && !preview.problem)}
            onFix={apply}
          />
          {referencesIn(overrides).length > 0 && (
            <p className="hint">Options that come from elsewhere count only in a run.</p>
          )}
        </>
      )}
    </section>
  );
}
