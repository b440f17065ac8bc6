import { Ban, Hourglass } from 'lucide-react';
import { describeFailure } from '../../engine/describe.ts';
import { tasksInDoubt } from '../../engine/doubt.ts';
import type { RunState } from '../../engine/run-state.ts';
import { INPUT_CARD, OUTPUT_CARD } from '../../workspace/flow-reader.ts';
import { Empty } from '../controls/empty.tsx';
import { ErrorBanner } from '../controls/error-banner.tsx';
import { Select } from '../controls/select.tsx';
import { StoredView } from '../data/stored-view.tsx';
import { useSnapshot } from '../shell/context.ts';
import { inspect, select, useOnlySelected } from '../shell/view.ts';
import { DoubtPrompt } from './doubt-prompt.tsx';
import { stepIdsOf, stepOfCard, useRuns } from './runs.ts';
import { StepDetail } from './step-detail.tsx';

/** The shown run, as seen from the selected card. With none selected, its result. */
export function RunDetail() {
  const state = useRuns((runs) => runs.shown)?.state;
  const card = useOnlySelected() ?? OUTPUT_CARD;
  const present = useSnapshot(({ steps }) => steps.get(card)?.id);
  if (!state) return null;

  // Steps deleted since the run are listed too: this is the only way to their data.
  const steps = Object.entries(stepIdsOf(state)).map(
    ([key, id]) => [key, typeof id === 'string' ? id : key] as const,
  );
  const error = state.failure;
  const [failed = OUTPUT_CARD] = steps.find(([, id]) => id === error?.step) ?? [];
  const isNew = present !== undefined && !steps.some(([key]) => key === card);
  const options = [
    [OUTPUT_CARD, 'Flow output'],
    [INPUT_CARD, 'Flow input'],
    ...steps,
    ...(isNew ? [[card, present] as const] : []),
  ] as const;
  const picker = (
    <Select
      className="input part-picker"
      label="Show"
      value={card}
      options={[...options]}
      onChange={select}
    />
  );

  return (
    <div className="run-detail">
      {tasksInDoubt(state).map((doubt) => (
        <DoubtPrompt key={`${doubt.role} ${doubt.step}`} runId={state.id} doubt={doubt} />
      ))}
      {error && card !== failed && (
        <div className="banner" data-tone="bad">
          <p>{describeFailure(error)}</p>
          <button className="button" onClick={() => inspect(failed)}>
            Go to it
          </button>
        </div>
      )}
      {card === OUTPUT_CARD || card === INPUT_CARD ? (
        <>
          <div className="detail-head">{picker}</div>
          {card === INPUT_CARD ? (
            <StoredView stored={state.header.given} />
          ) : (
            <Result state={state} />
          )}
        </>
      ) : (
        <StepDetail
          step={stepOfCard(state, card)}
          picker={picker}
          hasEnded={isNew || state.ending !== undefined}
        />
      )}
    </div>
  );
}

function Result({ state: { ending } }: { state: RunState }) {
  if (!ending)
    return (
      <Empty icon={Hourglass} title="No output yet" text="Click a step to see how far it is." />
    );
  if (ending.status === 'succeeded') return <StoredView stored={ending.output} />;
  if (ending.status === 'failed' && ending.error.step === undefined) {
    return <ErrorBanner text={describeFailure(ending.error)} />;
  }
  return <Empty icon={Ban} title="No output" text="Steps that had finished keep their results." />;
}
