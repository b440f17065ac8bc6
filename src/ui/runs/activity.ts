import { create } from 'zustand';
import type { RunSummary } from '../../engine/journal-store.ts';
import type { RunStatus } from '../../engine/journal.ts';
import { runClient } from '../device.ts';
import { dismiss, notify } from '../shell/notices.ts';
import { OPEN_STORAGE } from '../storage/open-storage.ts';
import { hearProgress } from './progress.ts';

export interface Activity {
  unfinished: RunSummary[];
  /** The runs that really wait for their turn. Undefined until the leader has said. */
  queued?: Set<string>;
  /** How many questions and doubts a run has for a person. */
  needs: Map<string, number>;
  isDraining?: boolean;
}

/** The runs on this device that have not ended, of whichever flow. */
export const useActivity = create<Activity>(() => ({ unfinished: [], needs: new Map() }));

/** `asking` is a run that needs a person. */
export type ListedStatus = RunStatus | 'asking';

type Listed = Pick<RunSummary, 'id' | 'status' | 'startedAt'>;

/** Every run is queued for a moment, which is not worth showing. */
export function listedStatus({ id, status, startedAt }: Listed, { queued, needs }: Activity) {
  if (needs.has(id) && (status === 'waiting' || status === 'running')) return 'asking';
  const isQueued = queued?.has(id) ?? startedAt < performance.timeOrigin;
  return status === 'queued' && !isQueued ? 'running' : status;
}

/** The runs that need a person and descend from this one, through runs that have not ended. */
export function needyBelow(id: string, { unfinished, needs }: Activity): RunSummary[] {
  if (needs.size === 0) return [];
  // The oldest come first, and so a parent before its children.
  const line = new Set([id]);
  const below = unfinished.filter((run) => run.parent && line.has(run.parent) && line.add(run.id));
  return below.filter((run) => needs.has(run.id));
}

/** How a flow's unfinished runs stand. Undefined if it has none. */
export function useFlowStatus(key: string): ListedStatus | undefined {
  return useActivity((activity) => {
    const runs = activity.unfinished.filter(({ flow }) => flow === key);
    const statuses = runs.map((run) => listedStatus(run, activity));
    return (['asking', 'running'] as const).find((it) => statuses.includes(it)) ?? statuses.at(-1);
  });
}

/** How many questions and doubts wait for a person on this device. */
export const useNeedCount = () =>
  useActivity(({ needs }) => [...needs.values()].reduce((sum, count) => sum + count, 0));

/** Does the work again for calls that came while it was under way, but only once for them all. */
export function coalesced(work: () => Promise<void>): () => Promise<void> {
  let last = Promise.resolve();
  let next: Promise<void> | undefined;
  const begin = () => {
    next = undefined;
    return work();
  };
  return () => (last = next ??= last.then(begin, begin));
}

/** Notices of why a run did not start replace one another. */
export const START_TOPIC = 'start';
const STALL = 'stall';

export function watchActivity(): void {
  const refresh = coalesced(async () =>
    useActivity.setState({ unfinished: await runClient.journal.unfinished() }),
  );
  runClient.listen((news) => {
    if (news.type === 'leading' || (news.type === 'committed' && news.append.summary))
      void refresh();
    if (news.type === 'overview') {
      const { queued, needs, isDraining } = news.overview;
      useActivity.setState({ queued: new Set(queued), needs: new Map(needs), isDraining });
    }
    if (news.type === 'refused')
      notify('The flow did not start.', {
        tone: 'error',
        details: news.reasons,
        topic: START_TOPIC,
      });
    if (news.type === 'trouble') notify(`A run cannot go on. ${news.message}`, { tone: 'error' });
    if (news.type !== 'stalled') return;
    if (news.cause === undefined) dismiss(STALL);
    else
      notify(`Runs are paused until they can be saved. ${news.cause}`, {
        tone: 'error',
        topic: STALL,
        action: OPEN_STORAGE,
      });
  });
  runClient.listen(hearProgress);
  runClient.askForOverview();
  // If the database cannot be opened, opening the workspace says so.
  refresh().catch(() => undefined);
}
