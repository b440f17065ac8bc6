import { create } from 'zustand';
import type { RunSummary } from '../../engine/journal-store.ts';
import type { RunState } from '../../engine/run-state.ts';
import { isObject, own } from '../../flow/json.ts';
import { linkedFlow } from '../../workspace/calls.ts';
import type { FlowDocument } from '../../workspace/flow-document.ts';
import { runClient } from '../device.ts';
import { reportFailure } from '../shell/notices.ts';
import { coalesced } from './activity.ts';
import { withEarlierIds } from './earlier-ids.ts';

const PAGE = 30;

interface Runs {
  /** The key of the open flow. */
  flow?: string;
  /** The open flow's runs, newest first. */
  list: RunSummary[];
  /** How many were asked for. */
  limit: number;
  /** A run that the user picked, which may be of a flow that cannot be opened. */
  picked?: string;
  /** A run that was asked for, and is not in the list yet. */
  starting?: string;
  /** The shown run. It changes in place, so each commit gets a new wrapper. */
  shown?: { state: RunState };
}

export const useRuns = create<Runs>(() => ({ list: [], limit: PAGE }));

/** A flow that starts itself must not push its own run out of sight. */
const newest = (list: RunSummary[]) =>
  list.find(({ parent }) => !list.some(({ id }) => id === parent))?.id;

export const shownId = ({ starting, picked, list }: Runs) => starting ?? picked ?? newest(list);

/** Picking the newest goes back to showing whichever is the newest. */
export function pickRun(id: string): void {
  useRuns.setState(({ list }) => ({
    picked: id === newest(list) ? undefined : id,
    starting: undefined,
  }));
}

/** Keeps the shown run in sight although newer ones come. */
export function pinRun(): void {
  useRuns.setState((runs) => ({ picked: shownId(runs) }));
}

let awaited: { flow: string; id: string } | undefined;

/** Shows a run as soon as that flow is open. */
export function pickRunIn(flow: string, id: string): void {
  if (flow === useRuns.getState().flow) pickRun(id);
  else awaited = { flow, id };
}

export function showOlderRuns(): void {
  useRuns.setState(({ limit }) => ({ limit: limit + PAGE }));
}

/** A run is no longer starting once it is both listed and shown. */
function update(change: Partial<Runs>): void {
  const { list, shown, starting } = { ...useRuns.getState(), ...change };
  const hasStarted = shown?.state.id === starting && list.some(({ id }) => id === starting);
  useRuns.setState({ ...change, starting: hasStarted ? undefined : starting });
}

/** Keeps `useRuns` on one flow's runs until the returned function is called. */
export function followRuns(flow: string): () => void {
  let following = true;
  let stopWatching: (() => void) | undefined;

  const refresh = coalesced(async () => {
    const list = await runClient.journal.list(flow, useRuns.getState().limit);
    if (following) update({ list });
  });

  const unsubscribe = useRuns.subscribe((runs, before) => {
    if (runs.limit !== before.limit) void refresh();
    const id = shownId(runs);
    if (id === shownId(before)) return;
    stopWatching?.();
    useRuns.setState({ shown: undefined });
    if (id === undefined) return;
    stopWatching = runClient.watch(id, (state) => update({ shown: { state } }), reportFailure);
  });
  const stopListening = runClient.listen((news) => {
    const isTrouble = news.type === 'trouble' || news.type === 'refused';
    if (isTrouble && news.id === useRuns.getState().starting)
      useRuns.setState({ starting: undefined });
    if (news.type === 'deleted' && news.ids.includes(useRuns.getState().picked ?? ''))
      useRuns.setState({ picked: undefined });
    if (
      news.type === 'leading' ||
      news.type === 'deleted' ||
      (news.type === 'committed' && news.append.summary?.flow === flow)
    )
      void refresh();
  });
  useRuns.setState({ flow, picked: awaited?.flow === flow ? awaited.id : undefined });
  awaited = undefined;
  void refresh();

  return () => {
    following = false;
    unsubscribe();
    stopListening();
    stopWatching?.();
    useRuns.setState(useRuns.getInitialState(), true);
  };
}

/** Whether a run is of the open flow, and so has cards to show it on. */
export const isOnCanvas = ({ header }: RunState) => header.flow === useRuns.getState().flow;

/** The id that a card's step had when the run started. A child run knows only its steps' ids. */
export function idInRun(state: RunState, key: string, id: string | undefined): string | undefined {
  if (!isOnCanvas(state)) return undefined;
  const ids = state.header.metadata?.stepIds;
  const then = isObject(ids) ? own(ids, key) : id;
  return typeof then === 'string' ? then : undefined;
}

/** The open flow as it is now, but with the ids that its steps have in a run. */
export function asInRun(edited: FlowDocument, state: RunState) {
  const { names } = edited.snapshot;
  return withEarlierIds(linkedFlow(edited).flow, (id) => idInRun(state, names.keyOf(id) ?? '', id));
}

/** `id` is the one that the card's step has now. */
export function stepOfCard(state: RunState | undefined, key: string, id?: string) {
  const then = state && idInRun(state, key, id);
  return then === undefined ? undefined : state?.steps.get(then);
}
