import { Ban, Hourglass } from 'lucide-react';
import { describeFailure, placeOf } from '../../engine/describe.ts';
import type { SubFrameState } from '../../engine/frame-state.ts';
import type { RunState } from '../../engine/run-state.ts';
import { Empty } from '../controls/empty.tsx';
import { ErrorBanner } from '../controls/error-banner.tsx';
import { StoredView } from '../data/stored-view.tsx';
import { useFlow } from '../shell/context.ts';
import { PickList } from './pick-list.tsx';
import { progressKey, useProgress, withProgress } from './progress.ts';
import { goToSpot } from './spot.ts';
import { taskStandingOf } from './standing.ts';
import { StandingLine } from './status.tsx';

interface Props {
  state: RunState;
  /** Left out for the run's own flow. */
  pass: SubFrameState | undefined;
}

export function InputOf({ state, pass }: Props) {
  return <StoredView stored={pass?.input ?? state.header.given} />;
}

export function OutputOf({ state, pass }: Props) {
  const ending = pass ? pass.end?.ending : state.ending;
  if (!ending) {
    return pass || state.open.list().length === 0 ? (
      <Empty icon={Hourglass} title="No output yet" text="Click a step to see how far it is." />
    ) : (
      <UnderWay state={state} />
    );
  }
  if (ending.status === 'succeeded') return <StoredView stored={ending.output} />;
  if (ending.status === 'failed' && (pass || ending.error.step === undefined)) {
    return <ErrorBanner text={describeFailure(ending.error)} />;
  }
  return <Empty icon={Ban} title="No output" text="Steps that had finished keep their results." />;
}

/** The steps that have begun and not ended. Those inside a busy loop come and go too fast to read. */
function UnderWay({ state }: { state: RunState }) {
  const progress = useProgress();
  const flow = useFlow();
  const open = state.open
    .list()
    .filter(([{ frame }, { status }]) => frame === undefined || status !== 'running');
  return (
    <>
      <p className="items-head">No output yet. These steps are under way:</p>
      <PickList
        label="Steps under way"
        className="item-list"
        count={open.length}
        onPick={(index) => goToSpot(flow, state, open[index]?.[0] ?? {})}
        row={(index) => {
          const [id, task] = open[index] ?? [];
          return (
            id &&
            task && (
              <>
                <span className="truncate item-input">{placeOf(state, id)}</span>{' '}
                <StandingLine
                  {...withProgress(
                    taskStandingOf(state, task),
                    progress[progressKey(state.id, id)],
                  )}
                />
              </>
            )
          );
        }}
      />
    </>
  );
}
