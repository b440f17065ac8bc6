import { create } from 'zustand';
import type { SubFrameState } from '../../engine/frame-state.ts';
import type { Role } from '../../engine/journal.ts';
import type { RunState } from '../../engine/run-state.ts';
import { isSettled, latestTask } from '../../engine/step-state.ts';
import { sameJson } from '../../flow/json.ts';
import type { FlowDocument } from '../../workspace/flow-document.ts';
import { INPUT_CARD } from '../../workspace/flow-reader.ts';
import { useSnapshot } from '../shell/context.ts';
import { select, useOnlySelected, useSelection } from '../shell/view.ts';
import { idInRun, isOnCanvas, shownId, useRuns } from './runs.ts';

/** A part of a run: a step, or else the input or the output, of the run's flow or of one pass. */
export interface Spot {
  frame?: number;
  step?: string;
  role?: Role;
  isInput?: boolean;
  /** The step has been added since the run. */
  isNew?: boolean;
  /** In a loop, the item to bring into sight. */
  item?: number;
}

/** Where the person went inside the results. It holds until another card or run is chosen. */
export const useTrail = create<{ spot?: Spot; onlyFailed?: boolean }>(() => ({}));

const forget = () => useTrail.setState({}, true);
useSelection.subscribe((now, before) => sameJson(now.cards, before.cards) || forget());
useRuns.subscribe((now, before) => shownId(now) === shownId(before) || forget());

export function useSpot(state: RunState): Spot {
  const spot = useTrail((trail) => trail.spot);
  const card = useOnlySelected() ?? '';
  const id = useSnapshot(({ steps }) => steps.get(card)?.id);
  if (spot || !isOnCanvas(state)) return spot ?? {};
  if (id === undefined) return { isInput: card === INPUT_CARD };
  const step = idInRun(state, card, id);
  return { step: step ?? id, isNew: step === undefined };
}

/** The passes that lead to a frame, outermost first. */
export function passesTo(state: RunState, frame: number | undefined): SubFrameState[] {
  const pass = state.subFrame(frame);
  return pass ? [...passesTo(state, pass.parent.frame), pass] : [];
}

/** Shows a part of the run, and selects the card that it is in. */
export function goToSpot({ snapshot }: FlowDocument, state: RunState, spot: Spot): void {
  const outermost = passesTo(state, spot.frame)[0]?.parent.step ?? spot.step;
  const [card] =
    outermost === undefined
      ? []
      : ([...snapshot.steps].find(([key, { id }]) => idInRun(state, key, id) === outermost) ?? []);
  select(...(card === undefined ? [] : [card]));
  useTrail.setState({ spot });
}

/** The step that says most about a pass: the one that failed, or one that has not ended. */
export function spotIn({ id: frame, failure, steps }: SubFrameState): Spot {
  const open = [...steps].find(([, step]) => {
    const task = latestTask(step);
    return task && (!isSettled(task) || task.status === 'cancelled');
  });
  return { frame, step: failure?.step ?? open?.[0] };
}

/** The step at which a failure began, however deep in loops and calls. */
export function sourceOfFailure(state: RunState, spot: Spot = { step: state.failure?.step }): Spot {
  const { main, fallback } = (spot.step && state.step({ ...spot, step: spot.step })) || {};
  const pass = (fallback ?? main)?.body?.frames.find((each) => each?.failure);
  return pass ? sourceOfFailure(state, { frame: pass.id, step: pass.failure?.step }) : spot;
}
