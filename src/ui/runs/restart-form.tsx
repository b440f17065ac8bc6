import { useState } from 'react';
import type { RunState } from '../../engine/run-state.ts';
import { linkedFlow } from '../../workspace/calls.ts';
import { nameOf } from '../../workspace/run-inputs.ts';
import { CheckBox } from '../controls/check-box.tsx';
import { ErrorBanner } from '../controls/error-banner.tsx';
import { useLoaded } from '../controls/use-loaded.ts';
import { useFlow, useLinked } from '../shell/context.ts';
import { NewValues } from './new-values.tsx';
import { prepareRestart } from './restart.ts';
import { isOnCanvas } from './runs.ts';
import { number } from './standing.ts';

const MOST_NAMED = 30;

function listed(ids: string[]): string {
  const rest = ids.length - MOST_NAMED;
  return `${ids.slice(0, MOST_NAMED).join(', ')}${rest > 0 ? ` and ${number(rest)} more` : ''}`;
}

interface Props {
  state: RunState;
  /** Left out to retry from wherever the run stopped. */
  step?: string;
  failedItems?: boolean;
  onStart: () => void;
}

/** Says what a run that goes on from the shown one keeps and repeats, before it starts. */
export default function RestartForm({ state, step, failedItems, onStart }: Props) {
  const flow = useFlow();
  const { value, error } = useLoaded(useLinked(linkedFlow), () =>
    prepareRestart(flow, state, { step, failedItems }),
  );
  const [choice, setChoice] = useState<boolean>();
  if (error) return <ErrorBanner text={error} />;
  if (!value) return null;
  const { kept, anew, partly, edited, repeated } = value.plan;
  const { renamed, inputs, corrections, variant, isChild } = value;
  const onCanvas = new Map([...renamed].map(([now, then]) => [then, now]));
  const named = (ids: string[]) => listed(ids.map((id) => onCanvas.get(id) ?? id));

  const offered = corrections.filter(({ heldBy }) => heldBy === undefined);
  const takesNew = choice ?? !isChild;
  const taken = takesNew ? offered : [];
  const held = takesNew ? corrections.filter(({ heldBy }) => heldBy !== undefined) : [];
  const staying = inputs.filter((each) => !taken.some(({ input }) => input === each)).map(nameOf);
  if (variant !== undefined) staying.push(`the variant ${variant}`);

  return (
    <>
      <p className="hint">
        It is a new run{isOnCanvas(state) ? ' of the flow as it is now' : ", with this one's input"}
        .{state.header.parent && ' The parent run will not hear of it: retry that to go on there.'}
      </p>
      <dl className="plan">
        <dt>Kept</dt>
        <dd>{named(kept) || 'Nothing'}</dd>
        <dt>Done anew</dt>
        <dd>
          {named(anew) || 'Only the output'}
          {partly.length > 0 && (
            <p className="hint">
              In {named(partly)}, what had finished and still stands is kept.
              {taken.some(({ input }) => input.kind === 'input') &&
                ' An item that the new input changes or moves is done anew.'}
            </p>
          )}
        </dd>
        {taken.length > 0 && (
          <>
            <dt>New values</dt>
            <dd>
              <NewValues corrections={taken} />
            </dd>
          </>
        )}
        {staying.length > 0 && (
          <>
            <dt>As before</dt>
            <dd>{listed(staying)}</dd>
          </>
        )}
      </dl>
      {offered.length > 0 && (
        <CheckBox
          label="Use the values that are in the form now"
          checked={takesNew}
          onChange={setChoice}
        />
      )}
      {renamed.size > 0 && (
        <p className="hint">
          Its results name renamed steps as before:{' '}
          {listed([...renamed].map(([now, then]) => `${then} for ${now}`))}.
        </p>
      )}
      {held.length > 0 && (
        <div className="banner" data-tone="waiting">
          <p>
            Changed since, but not used:{' '}
            <strong>{listed(held.map(({ input }) => nameOf(input)))}</strong>. What is kept of{' '}
            {named([...new Set(held.flatMap(({ heldBy }) => heldBy ?? []))])} rests on the earlier
            input. For the change to count, select that step and start from there.
          </p>
        </div>
      )}
      {edited.length > 0 && (
        <div className="banner" data-tone="waiting">
          <p>
            Edited since, but kept: <strong>{named(edited)}</strong>. For an edit to count, select
            its step and start from there.
          </p>
        </div>
      )}
      {repeated.length > 0 && (
        <div className="banner" data-tone="waiting" role="alert">
          <p>
            This repeats the outside effects of <strong>{named(repeated)}</strong>.
          </p>
        </div>
      )}
      <div className="row buttons">
        <button
          className="button primary"
          autoFocus={repeated.length === 0}
          onClick={() => {
            onStart();
            void value.start(taken);
          }}
        >
          {repeated.length > 0 ? 'Repeat and start' : 'Start'}
        </button>
      </div>
    </>
  );
}
