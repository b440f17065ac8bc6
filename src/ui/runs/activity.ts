import { create } from 'zustand';
import type { RunSummary } from '../../engine/journal-store.ts';
import { runClient } from '../device.ts';
import { dismiss, notify } from '../shell/notices.ts';

/** The runs on this device that have not ended, of whichever flow. */
export const useActivity = create<{ unfinished: RunSummary[] }>(() => ({ unfinished: [] }));

const STALL = 'stall';

export function watchActivity(): void {
  const refresh = () =>
    runClient.journal.unfinished().then((unfinished) => useActivity.setState({ unfinished }));
  runClient.listen((news) => {
    if (news.type === 'leading' || (news.type === 'committed' && news.append.summary))
      void refresh();
    if (news.type === 'trouble') notify(`A run cannot go on. ${news.message}`, { tone: 'error' });
    if (news.type !== 'stalled') return;
    if (news.cause === undefined) dismiss(STALL);
    else
      notify(`Runs are paused until they can be saved. ${news.cause}`, {
        tone: 'error',
        topic: STALL,
      });
  });
  // If the database cannot be opened, opening the workspace says so.
  refresh().catch(() => undefined);
}
