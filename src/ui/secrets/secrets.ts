import { create } from 'zustand';
import { IdbSecrets, type DeviceSecret } from '../../browser/idb-secrets.ts';
import { database } from '../device.ts';
import { usePlace } from '../shell/navigation.ts';
import { reportFailure } from '../shell/notices.ts';

export const store = new IdbSecrets(database);

/** This device's secrets. A change shows at once, so that a form can name one as it is typed. */
export const useSecrets = create<{ all: DeviceSecret[]; isLoaded: boolean }>(() => ({
  all: [],
  isLoaded: false,
}));

const otherTabs = new BroadcastChannel('millrace.secrets');
let queue = Promise.resolve();
let waiting = 0;

/** In the order in which they were asked for. What was really stored is read after the last. */
function enqueue(work?: () => Promise<void>): Promise<void> {
  waiting++;
  const done = queue.then(work);
  queue = done
    .catch(() => undefined)
    .then(async () => {
      if (work) otherTabs.postMessage('changed');
      const all = --waiting === 0 ? await store.list() : undefined;
      if (all && waiting === 0) useSecrets.setState({ all, isLoaded: true });
    })
    .catch(reportFailure);
  return done;
}

void enqueue();
otherTabs.onmessage = () => void enqueue();

/** Resolves once the engine would see what this tab does. */
export async function storedSecrets(): Promise<DeviceSecret[]> {
  while (waiting > 0) await queue;
  await queue;
  return useSecrets.getState().all;
}

/** Only in its own workspace, since declining the offer writes its value into the document. */
export const isOnOffer = (
  secret: DeviceSecret | undefined,
): secret is DeviceSecret & { heldFrom: string } =>
  secret?.heldFrom !== undefined && secret.heldFrom === usePlace.getState().session?.id;

const others = (name: string) => useSecrets.getState().all.filter((each) => each.name !== name);

export function saveSecret(secret: DeviceSecret): Promise<void> {
  const all = [...others(secret.name), secret].sort((a, b) => (a.name < b.name ? -1 : 1));
  useSecrets.setState({ all });
  return enqueue(() => store.put(secret));
}

export function deleteSecret(name: string): Promise<void> {
  useSecrets.setState({ all: others(name) });
  return enqueue(() => store.delete(name));
}
