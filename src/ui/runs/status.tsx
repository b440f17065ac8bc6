import {
  Ban,
  CircleAlert,
  CircleCheck,
  CircleHelp,
  CircleMinus,
  CirclePause,
  CircleX,
  Clock,
  Hand,
  History,
  Hourglass,
  LoaderCircle,
  RotateCw,
  Undo2,
  type LucideIcon,
} from 'lucide-react';
import { useEffect, useState } from 'react';
import { useShallow } from 'zustand/shallow';
import type { Step } from '../../flow/definition.ts';
import { formatDuration } from '../../flow/duration.ts';
import type { ListedStatus } from './activity.ts';
import { progressKey, useProgress, withProgress } from './progress.ts';
import { idInRun, stepOfCard, useRuns } from './runs.ts';
import { standingOf, type Standing } from './standing.ts';

type Tone = 'running' | 'waiting' | 'good' | 'bad' | 'quiet';

/** Colour is never the only signal: each has a shape and a word. */
export const LOOKS: Record<
  Standing['status'] | ListedStatus,
  { word: string; icon: LucideIcon; tone: Tone }
> = {
  asking: { word: 'Needs you', icon: Hand, tone: 'waiting' },
  queued: { word: 'Queued', icon: Hourglass, tone: 'quiet' },
  paused: { word: 'Paused', icon: CirclePause, tone: 'waiting' },
  reused: { word: 'Kept', icon: History, tone: 'good' },
  running: { word: 'Running', icon: LoaderCircle, tone: 'running' },
  waiting: { word: 'Waiting', icon: Clock, tone: 'waiting' },
  retrying: { word: 'Retrying', icon: RotateCw, tone: 'waiting' },
  'in-doubt': { word: 'In doubt', icon: CircleHelp, tone: 'waiting' },
  succeeded: { word: 'Succeeded', icon: CircleCheck, tone: 'good' },
  warned: { word: 'Succeeded with warnings', icon: CircleAlert, tone: 'waiting' },
  recovered: { word: 'Recovered', icon: CircleAlert, tone: 'waiting' },
  failed: { word: 'Failed', icon: CircleX, tone: 'bad' },
  cancelled: { word: 'Cancelled', icon: Ban, tone: 'quiet' },
  skipped: { word: 'Skipped', icon: CircleMinus, tone: 'quiet' },
  compensated: { word: 'Undone', icon: Undo2, tone: 'quiet' },
};

export function StatusIcon({ status }: { status: keyof typeof LOOKS }) {
  const { icon: Icon, tone, word } = LOOKS[status];
  return <Icon className="status-icon" data-tone={tone} role="img" aria-label={word} />;
}

/** How a card's step stands in the shown run. The card renders only when that changes. */
export function useStandingOfCard(key: string, step: Step | undefined): Standing | undefined {
  const name = useRuns(({ shown }) => {
    const id = shown && idInRun(shown.state, key, step?.id);
    return shown && id !== undefined && progressKey(shown.state.id, { step: id });
  });
  const progress = useProgress((all) => (name ? all[name] : undefined));
  const standing = useRuns(
    useShallow(({ shown }) => {
      const state = stepOfCard(shown?.state, key, step?.id);
      return shown && state && standingOf(shown.state, state, step?.component);
    }),
  );
  return standing && withProgress(standing, progress);
}

/** An icon and a few words: `1,204 rows, 40 ms`. */
export function StandingLine({ status, text, until, share, bare }: Standing & { bare?: boolean }) {
  return (
    <>
      {!bare && <StatusIcon status={status} />}
      <span className="truncate" title={text}>
        {text}
        {until !== undefined && (
          <>
            , <TimeLeft until={until} />
          </>
        )}
      </span>
      {share !== undefined && (
        <progress className="share-done" aria-label="Share done" value={share} />
      )}
    </>
  );
}

export function TimeLeft({ until }: { until: number }) {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 500);
    return () => clearInterval(timer);
  }, []);
  return `${formatDuration(Math.max(1, Math.ceil((until - now) / 1000)) * 1000)} left`;
}

/** The time of day, with the date if that is not today's. */
export function formatTime(time: number): string {
  const date = new Date(time);
  return date.toDateString() === new Date().toDateString()
    ? date.toLocaleTimeString()
    : date.toLocaleString([], {
        month: 'short',
        day: 'numeric',
        hour: 'numeric',
        minute: '2-digit',
      });
}
