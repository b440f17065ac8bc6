import { Pause, Play, Radio, RotateCw, Square, StepForward, Trash2 } from 'lucide-react';
import { lazy, type ReactNode } from 'react';
import type { RunState } from '../../engine/run-state.ts';
import { IconButton } from '../controls/icon-button.tsx';
import { runClient } from '../device.ts';
import { useSnapshot } from '../shell/context.ts';
import { useOnlySelected } from '../shell/view.ts';
import { isOnCanvas, useRuns } from './runs.ts';
import { Sheet } from './sheet.tsx';
import { lossyLoops } from './standing.ts';

const EventForm = lazy(() => import('./event-form.tsx'));
const DeleteRun = lazy(() => import('../storage/delete-run.tsx'));
const RestartForm = lazy(() => import('./restart-form.tsx'));

/** What can be done about the shown run. No name here may contain "run": that is the Run button's. */
export function RunActions() {
  const state = useRuns((runs) => runs.shown)?.state;
  return (
    <>
      {state && (state.ending ? <Restarts state={state} /> : <Commands state={state} />)}
      {state?.ending && (
        <Sheet
          title="Delete from history"
          trigger={<IconButton icon={Trash2} label="Delete from history" />}
        >
          {(close) => <DeleteRun id={state.id} onDelete={close} />}
        </Sheet>
      )}
      <Sheet
        title="Publish an event"
        trigger={<IconButton icon={Radio} label="Publish an event" />}
      >
        {(close) => <EventForm onSent={close} />}
      </Sheet>
    </>
  );
}

function Commands({ state: { id, paused, cancelling } }: { state: RunState }) {
  const send = (type: 'pause' | 'unpause' | 'cancel') => void runClient.send({ type, id });
  return (
    <>
      <button
        className="button"
        disabled={cancelling}
        onClick={() => send(paused ? 'unpause' : 'pause')}
      >
        {paused ? <Play /> : <Pause />} {paused ? 'Resume' : 'Pause'}
      </button>
      <button className="button" disabled={cancelling} onClick={() => send('cancel')}>
        <Square /> Cancel
      </button>
    </>
  );
}

const RETRY = 'Retry from the failed step';
const RETRY_ITEMS = 'Retry the failed items';
const FROM_HERE = 'Start from this step';

const button = (label: string, icon: ReactNode) => (
  <button className="button" aria-label={label} title={label}>
    {icon} <span className="if-room">{label}</span>
  </button>
);

function Restarts({ state }: { state: RunState }) {
  const card = useOnlySelected();
  const step = useSnapshot(({ steps }) => steps.get(card ?? '')?.id);
  return (
    <>
      {step !== undefined && isOnCanvas(state) && (
        <Sheet title={`Start from ${step}`} trigger={button(FROM_HERE, <StepForward />)}>
          {(close) => <RestartForm state={state} step={step} onStart={close} />}
        </Sheet>
      )}
      {state.status === 'succeeded' && lossyLoops(state).length > 0 && (
        <Sheet title={RETRY_ITEMS} trigger={button(RETRY_ITEMS, <RotateCw />)}>
          {(close) => <RestartForm state={state} failedItems onStart={close} />}
        </Sheet>
      )}
      {state.status !== 'succeeded' && (
        <Sheet title={RETRY} trigger={button(RETRY, <RotateCw />)}>
          {(close) => <RestartForm state={state} onStart={close} />}
        </Sheet>
      )}
    </>
  );
}
