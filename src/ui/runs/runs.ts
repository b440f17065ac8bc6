import { create } from 'zustand';
import type { RunSummary } from '../../engine/journal-store.ts';
import type { RunState } from '../../engine/run-state.ts';
import type { StepState } from '../../engine/step-state.ts';
import { isObject, own } from '../../flow/json.ts';
import { runClient } from '../device.ts';
import { reportFailure } from '../shell/notices.ts';

const PAGE = 30;

interface Runs {
  /** The open flow's runs, newest first. */
  list: RunSummary[];
  /** How many were asked for. */
  limit: number;
  /** A run that the user picked. Otherwise the newest is shown. */
  picked?: string;
  /** A run that was asked for, and is not in the list yet. */
  starting?: string;
  /** The shown run. It changes in place, so each commit gets a new wrapper. */
  shown?: { state: RunState };
}

export const useRuns = create<Runs>(() => ({ list: [], limit: PAGE }));

export const shownId = ({ starting, picked, list }: Runs) => starting ?? picked ?? list[0]?.id;

export function pickRun(id: string): void {
  useRuns.setState(({ list }) => ({ picked: id === list[0]?.id ? undefined : id }));
}

export function showOlderRuns(): void {
  useRuns.setState(({ limit }) => ({ limit: limit + PAGE }));
}

/** Keeps `useRuns` on one flow's runs until the returned function is called. */
export function followRuns(flow: string): () => void {
  let following = true;
  let stopWatching: (() => void) | undefined;

  async function refresh() {
    const list = await runClient.journal.list(flow, useRuns.getState().limit);
    if (!following) return;
    useRuns.setState(({ starting }) => ({
      list,
      starting: list.some(({ id }) => id === starting) ? undefined : starting,
    }));
  }

  const unsubscribe = useRuns.subscribe((runs, before) => {
    if (runs.limit !== before.limit) void refresh();
    const id = shownId(runs);
    if (id === shownId(before)) return;
    stopWatching?.();
    useRuns.setState({ shown: undefined });
    if (id === undefined) return;
    stopWatching = runClient.watch(
      id,
      (state) => useRuns.setState({ shown: { state } }),
      reportFailure,
    );
  });
  const stopListening = runClient.listen((news) => {
    if (news.type === 'trouble' && news.id === useRuns.getState().starting)
      useRuns.setState({ starting: undefined });
    if (
      news.type === 'leading' ||
      (news.type === 'committed' && news.append.summary?.flow === flow)
    )
      void refresh();
  });
  void refresh();

  return () => {
    following = false;
    unsubscribe();
    stopListening();
    stopWatching?.();
    useRuns.setState(useRuns.getInitialState(), true);
  };
}

/** The id that each card's step had when the run started, by the card's key. */
export function stepIdsOf({ header }: RunState) {
  const ids = header.metadata?.stepIds;
  return isObject(ids) ? ids : {};
}

export function stepOfCard(state: RunState | undefined, key: string): StepState | undefined {
  const id = state && own(stepIdsOf(state), key);
  return typeof id === 'string' ? state?.steps.get(id) : undefined;
}

export function useStepOfCard(key: string): StepState | undefined {
  return useRuns(({ shown }) => stepOfCard(shown?.state, key));
}
