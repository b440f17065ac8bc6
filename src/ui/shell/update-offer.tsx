import { RefreshCw } from 'lucide-react';
import { useEffect } from 'react';
import { create } from 'zustand';
import { runClient } from '../device.ts';
import { useActivity } from '../runs/activity.ts';
import { usePlace } from './navigation.ts';

interface Update {
  offlineReady?: boolean;
  /** Present while a new version is on offer. */
  apply?: () => void;
  answer?: 'yes' | 'later';
}

export const useUpdate = create<Update>(() => ({}));

/** A reload would cut off a step at work, so an accepted update lets those end and starts no more. */
export function UpdateOffer() {
  const { apply, answer } = useUpdate();
  const isBusy = useActivity(({ unfinished }) =>
    unfinished.some(({ status }) => status === 'running'),
  );

  useEffect(() => {
    if (answer !== 'yes') return undefined;
    return runClient.standStill(
      () => void (usePlace.getState().session?.saved() ?? Promise.resolve()).then(apply),
    );
  }, [answer, apply]);

  if (!apply || answer === 'later') return null;
  return (
    <div className="notice">
      <RefreshCw />
      <p className="notice-body">
        {answer && isBusy
          ? 'Millrace will update as soon as no step is at work.'
          : 'A new version of Millrace is ready.'}
      </p>
      {!answer && (
        <button className="button primary" onClick={() => useUpdate.setState({ answer: 'yes' })}>
          Update
        </button>
      )}
      <button className="button" onClick={() => useUpdate.setState({ answer: 'later' })}>
        Later
      </button>
    </div>
  );
}
