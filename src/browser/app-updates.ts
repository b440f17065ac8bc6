export interface UpdateWatcher {
  /** Everything the app needs is cached. */
  onOfflineReady: () => void;
  /** A new version is there. Nothing changes until `apply` is called, which reloads this tab. */
  onUpdate: (apply: () => void) => void;
  /** The user took the update in another tab. This one's scripts are gone, so it must follow. */
  onAcceptedElsewhere: (apply: () => void) => void;
}

const CHECK_EVERY = 60 * 60_000;

/** Registers the service worker, and reports new versions of the app without ever imposing one. */
export async function watchForUpdates({
  onOfflineReady,
  onUpdate,
  onAcceptedElsewhere,
}: UpdateWatcher): Promise<void> {
  if (!('serviceWorker' in navigator) || import.meta.env.DEV) return;
  const { Workbox } = await import('workbox-window');
  const workbox = new Workbox('./sw.js');
  const { serviceWorker } = navigator;
  let accepted = false;
  let controller = serviceWorker.controller;

  workbox.addEventListener('waiting', () =>
    onUpdate(() => {
      accepted = true;
      // A tab that no service worker controls, as after a hard reload, would hear of no change.
      if (!controller) workbox.addEventListener('activated', () => location.reload());
      workbox.messageSkipWaiting();
    }),
  );
  serviceWorker.addEventListener('controllerchange', () => {
    if (accepted) location.reload();
    else if (controller) onAcceptedElsewhere(() => location.reload());
    controller = serviceWorker.controller;
  });

  await workbox.register();
  void serviceWorker.ready.then(onOfflineReady);

  // Offline, the check fails; the next one will do.
  const check = () => void workbox.update().catch(() => undefined);
  setInterval(check, CHECK_EVERY);
  addEventListener('online', check);
  document.addEventListener('visibilitychange', () => document.hidden || check());
}
