import { Pause, Play, Radio, RotateCw, Square, StepForward } from 'lucide-react';
import { lazy } from 'react';
import type { RunState } from '../../engine/run-state.ts';
import { IconButton } from '../controls/icon-button.tsx';
import { runClient } from '../device.ts';
import { useSnapshot } from '../shell/context.ts';
import { useOnlySelected } from '../shell/view.ts';
import { isOnCanvas, useRuns } from './runs.ts';
import { Sheet } from './sheet.tsx';

const EventForm = lazy(() => import('./event-form.tsx'));
const RestartForm = lazy(() => import('./restart-form.tsx'));

/** What can be done about the shown run. No name here may contain "run": that is the Run button's. */
export function RunActions() {
  const state = useRuns((runs) => runs.shown)?.state;
  return (
    <>
      {state && (state.ending ? <Restarts state={state} /> : <Commands state={state} />)}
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
const FROM_HERE = 'Start from this step';

function Restarts({ state }: { state: RunState }) {
  const card = useOnlySelected();
  const step = useSnapshot(({ steps }) => steps.get(card ?? '')?.id);
  const fromHere = (
    <button className="button" aria-label={FROM_HERE} title={FROM_HERE}>
      <StepForward /> <span className="if-room">{FROM_HERE}</span>
    </button>
  );
  const retry = (
    <button className="button" aria-label={RETRY} title={RETRY}>
      <RotateCw /> <span className="if-room">{RETRY}</span>
    </button>
  );
  return (
    <>
      {step !== undefined && isOnCanvas(state) && (
        <Sheet title={`Start from ${step}`} trigger={fromHere}>
          {(close) => <RestartForm state={state} step={step} onStart={close} />}
        </Sheet>
      )}
      {state.status !== 'succeeded' && (
        <Sheet title={RETRY} trigger={retry}>
          {(close) => <RestartForm state={state} onStart={close} />}
        </Sheet>
      )}
    </>
  );
}
