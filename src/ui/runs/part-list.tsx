import { LogIn, LogOut } from 'lucide-react';
import { useMemo } from 'react';
import type { RunState } from '../../engine/run-state.ts';
import { sortSteps } from '../../flow/graph.ts';
import { useFlow } from '../shell/context.ts';
import { PickList } from './pick-list.tsx';
import { progressKey, useProgress, withProgress } from './progress.ts';
import { goToSpot, type Spot } from './spot.ts';
import { standingOf, type Standing } from './standing.ts';
import { StandingLine, StatusIcon } from './status.tsx';
import { useFlowOfFrame } from './version.ts';

const NOT_STARTED: Standing = { status: 'queued', text: 'Not started' };
const NOT_REACHED: Standing = { status: 'skipped', text: 'Did not run' };
const KEPT: Standing = { status: 'reused', text: 'Kept' };

interface Props {
  state: RunState;
  frame: number | undefined;
  /** With this it is a narrow column beside that part. Without, it says how each step stands. */
  shown?: Spot;
  /** Something else stands where that part would. */
  isAside?: boolean;
}

/** The input, steps and output of a pass or a run that has no cards on the canvas. */
export function PartList({ state, frame, shown, isAside }: Props) {
  const flow = useFlow();
  const frozen = useFlowOfFrame(state, frame);
  const steps = useMemo(() => sortSteps(frozen?.steps ?? []).order, [frozen]);
  const progress = useProgress();
  const at = steps.findIndex(({ id }) => id === shown?.step);
  const picked = at >= 0 ? at + 1 : shown?.isInput ? 0 : steps.length + 1;

  const end = state.subFrame(frame)?.end;
  const idle = end?.reused ? KEPT : (end ?? state.ending) ? NOT_REACHED : NOT_STARTED;

  function row(index: number) {
    const { id, component } = steps[index - 1] ?? {};
    if (id === undefined) {
      const [Icon, name] = index === 0 ? [LogIn, 'Input'] : [LogOut, 'Output'];
      return (
        <>
          <Icon className="status-icon" data-tone="quiet" /> {name}
        </>
      );
    }
    const step = state.step({ frame, step: id });
    const standing = withProgress(
      step ? standingOf(state, step, component) : idle,
      progress[progressKey(state.id, { frame, step: id })],
    );
    return (
      <>
        <StatusIcon status={standing.status} />
        <span className={shown ? 'truncate' : 'truncate item-input'} title={standing.text}>
          {id}
        </span>{' '}
        {!shown && <StandingLine {...standing} bare />}
      </>
    );
  }

  return (
    <PickList
      label="Steps"
      className={shown ? 'side-list' : 'item-list'}
      count={steps.length + 2}
      picked={isAside ? undefined : shown && picked}
      row={row}
      onPick={(index) =>
        goToSpot(flow, state, { frame, step: steps[index - 1]?.id, isInput: index === 0 })
      }
    />
  );
}
