import { watchForUpdates } from '../../browser/app-updates.ts';
import { runClient } from '../device.ts';
import { watchActivity } from '../runs/activity.ts';
import { followAddress, usePlace } from './navigation.ts';
import { notify, reportFailure } from './notices.ts';
import { useUpdate } from './update-offer.tsx';

const INSECURE =
  'Browsers allow offline storage and peer connections only over HTTPS or on localhost. Open Millrace at such an address.';

/** Starts what lives as long as the tab does. */
export function launch(): void {
  if (!isSecureContext) {
    usePlace.setState({ obstacle: INSECURE });
    return;
  }
  addEventListener('unhandledrejection', ({ reason }) => reportFailure(reason));
  addEventListener('beforeunload', (event) => {
    if ((usePlace.getState().session?.status.save.is ?? 'saved') !== 'saved')
      event.preventDefault();
  });
  // So that others see this person leave at once, and not when their presence times out.
  addEventListener('pagehide', () =>
    usePlace.getState().session?.presence.awareness.setLocalState(null),
  );
  addEventListener('pageshow', () => usePlace.getState().session?.presence.set({}));

  followAddress();
  watchActivity();
  runClient.startWorker((message) =>
    notify(`The engine stopped, and is starting again. ${message}`, { tone: 'error' }),
  );
  void watchForUpdates({
    onOfflineReady: () => useUpdate.setState({ offlineReady: true }),
    onUpdate: (apply) => useUpdate.setState({ apply, answer: undefined }),
    onAcceptedElsewhere: (apply) => useUpdate.setState({ apply, answer: 'yes' }),
    // Without a service worker the app still works while the server does.
  }).catch(() => undefined);
}
