import { create } from 'zustand';
import type { News } from '../../browser/run-protocol.ts';
import { taskKey } from '../../engine/frame-state.ts';
import type { StepId } from '../../engine/journal.ts';
import { describeProgress } from '../../engine/step-progress.ts';
import type { Progress } from '../../tables/progress.ts';
import type { Standing } from './standing.ts';

/** How far each step at work has said that it is. */
export const useProgress = create<Record<string, Progress>>(() => ({}));

export const progressKey = (runId: string, id: StepId) =>
  `${runId} ${taskKey({ ...id, role: 'main' })}`;

export function hearProgress(news: News): void {
  const known = useProgress.getState();
  if (news.type === 'progress') {
    const { runId, task, ...progress } = news.report;
    useProgress.setState({ [progressKey(runId, task)]: progress });
  } else if (news.type === 'leading') {
    useProgress.setState({}, true);
  } else if (news.type === 'committed' && Object.keys(known).length > 0) {
    const { runId, entries } = news.append;
    const over = entries.flatMap((entry) => {
      if (entry.type === 'run.ended')
        return Object.keys(known).filter((key) => key.startsWith(`${runId} `));
      const isEnd = entry.type === 'task.succeeded' || entry.type === 'task.failed';
      return isEnd ? [progressKey(runId, entry)] : [];
    });
    const left = Object.entries(known).filter(([key]) => !over.includes(key));
    if (over.some((key) => key in known)) useProgress.setState(Object.fromEntries(left), true);
  }
}

export function withProgress(standing: Standing, progress: Progress | undefined): Standing {
  if (!progress || standing.status !== 'running') return standing;
  const { done, total } = progress;
  return { ...standing, text: describeProgress(progress), share: total ? done / total : undefined };
}
