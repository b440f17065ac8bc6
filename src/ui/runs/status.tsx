import {
  Ban,
  CircleAlert,
  CircleCheck,
  CircleHelp,
  CircleMinus,
  CirclePause,
  CircleX,
  Clock,
  History,
  Hourglass,
  LoaderCircle,
  RotateCw,
  Undo2,
  type LucideIcon,
} from 'lucide-react';
import { useEffect, useState } from 'react';
import { describeResult } from '../../engine/describe.ts';
import type { RunStatus } from '../../engine/journal.ts';
import {
  latestTask,
  resultOf,
  statusOf,
  type StepState,
  type StepStatus,
} from '../../engine/step-state.ts';
import { formatDuration } from '../../flow/duration.ts';

type Tone = 'running' | 'waiting' | 'good' | 'bad' | 'quiet';

/** Colour is never the only signal: each has a shape and a word. */
export const LOOKS: Record<StepStatus | RunStatus, { word: string; icon: LucideIcon; tone: Tone }> =
  {
    queued: { word: 'Queued', icon: Hourglass, tone: 'quiet' },
    paused: { word: 'Paused', icon: CirclePause, tone: 'waiting' },
    reused: { word: 'Kept', icon: History, tone: 'good' },
    running: { word: 'Running', icon: LoaderCircle, tone: 'running' },
    waiting: { word: 'Waiting', icon: Clock, tone: 'waiting' },
    retrying: { word: 'Retrying', icon: RotateCw, tone: 'waiting' },
    'in-doubt': { word: 'In doubt', icon: CircleHelp, tone: 'waiting' },
    succeeded: { word: 'Succeeded', icon: CircleCheck, tone: 'good' },
    recovered: { word: 'Recovered', icon: CircleAlert, tone: 'waiting' },
    failed: { word: 'Failed', icon: CircleX, tone: 'bad' },
    cancelled: { word: 'Cancelled', icon: Ban, tone: 'quiet' },
    skipped: { word: 'Skipped', icon: CircleMinus, tone: 'quiet' },
    compensated: { word: 'Undone', icon: Undo2, tone: 'quiet' },
  };

export function StatusIcon({ status }: { status: StepStatus | RunStatus }) {
  const { icon: Icon, tone, word } = LOOKS[status];
  return <Icon className="status-icon" data-tone={tone} role="img" aria-label={word} />;
}

/** What a step made or why it stands where it does: `1,204 rows, 40 ms`. */
export function StepOutcome({ step }: { step: StepState }) {
  const status = statusOf(step);
  const task = latestTask(step);
  const result = resultOf(step);
  if (task && 'until' in task && task.until !== undefined)
    return <Countdown word={LOOKS[status].word} until={task.until} />;
  if (task?.status === 'failed' && status === 'failed') return task.error.message;
  if (task?.status !== 'succeeded' || status !== 'succeeded' || !result) return LOOKS[status].word;
  return [describeResult(result), formatDuration(task.endedAt - task.startedAt)]
    .filter(Boolean)
    .join(', ');
}

function Countdown({ word, until }: { word: string; until: number }) {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 500);
    return () => clearInterval(timer);
  }, []);
  return `${word}, ${formatDuration(Math.max(1, Math.ceil((until - now) / 1000)) * 1000)} left`;
}
