import { create } from 'zustand';
import { fileOf } from '../../blobs/reference.ts';
import type { GivenRecord } from '../../browser/database.ts';
import { withStoredFile } from '../../browser/store-file.ts';
import { messageOf } from '../../flow/errors.ts';
import { own, sameJson, withKey, type Json } from '../../flow/json.ts';
import type { RunInput } from '../../workspace/run-inputs.ts';
import { blobs, database } from '../device.ts';
import { notify, reportFailure } from '../shell/notices.ts';
import { OPEN_STORAGE } from '../storage/open-storage.ts';

const NOTHING: GivenRecord = { input: {}, variables: {} };

/** What this device gives to runs of the open flow. Peers each have their own. */
export const useGiven = create<{ flow?: string; values: GivenRecord }>(() => ({ values: NOTHING }));

interface Storing {
  flow: string;
  input: string;
  file: File;
  /** Bytes. */
  done: number;
  ended: Promise<void>;
  cancel: () => void;
}

/** The files that are being copied into storage, for any flow. */
export const useStoring = create<{ files: Storing[] }>(() => ({ files: [] }));

let saving: Promise<unknown> = Promise.resolve();

async function saved(flow: string): Promise<GivenRecord> {
  await saving;
  return (await (await database.open()).get('given', flow)) ?? NOTHING;
}

/** Waits for files that are still being stored: a run must get the file that was just chosen, or none. */
export async function givenTo(flow: string): Promise<GivenRecord> {
  for (const { file, ended } of storingOf(flow)) {
    await ended.catch((cause: unknown) => {
      throw new Error(`Nothing started, since ${file.name} was not stored.`, { cause });
    });
  }
  return saved(flow);
}

const otherTabs = new BroadcastChannel('millrace.given');

export function followGiven(flow: string): void {
  const refresh = () =>
    void saved(flow).then((values) => {
      if (useGiven.getState().flow === flow) useGiven.setState({ values });
    });
  useGiven.setState({ flow, values: NOTHING });
  otherTabs.onmessage = refresh;
  refresh();
}

type Slot = Pick<RunInput, 'kind' | 'name'>;

const changed = (record: GivenRecord, { kind, name }: Slot, value: Json | undefined) => ({
  ...record,
  [kind]: withKey(record[kind], name, value),
});

function show(flow: string, slot: Slot, value: Json | undefined): void {
  const { flow: shown, values } = useGiven.getState();
  if (shown === flow) useGiven.setState({ values: changed(values, slot, value) });
}

async function save(flow: string, slot: Slot, value: Json | undefined): Promise<void> {
  const write = database.write(['given'], async ({ store }) => {
    const record = changed((await store.get(flow)) ?? NOTHING, slot, value);
    // A full disk allows a deletion, and clearing a file is a way to make room.
    await (sameJson({ ...record }, { ...NOTHING }) ? store.delete(flow) : store.put(record, flow));
  });
  saving = Promise.allSettled([saving, write]);
  await write;
  otherTabs.postMessage(flow);
}

export function give(flow: string, slot: Slot, value: Json | undefined): Promise<void> {
  show(flow, slot, value);
  return save(flow, slot, value);
}

const storingOf = (flow: string) =>
  useStoring.getState().files.filter((each) => each.flow === flow);

/** Copies a file into storage, a megabyte at a time. Until it is whole, the input keeps what it had. */
export async function giveFile(flow: string, input: string, file: File): Promise<void> {
  for (const earlier of storingOf(flow)) if (earlier.input === input) earlier.cancel();
  const stop = new AbortController();
  const change = (by: (files: Storing[]) => Storing[]) =>
    useStoring.setState(({ files }) => ({ files: by(files) }));
  const onProgress = (done: number) =>
    change((files) => files.map((each) => (each.ended === ended ? { ...each, done } : each)));
  const options = { signal: stop.signal, onProgress };
  const ended: Promise<void> = withStoredFile(blobs, file, options, async (blob) => {
    stop.signal.throwIfAborted();
    const handle = { ...fileOf(blob, file.name) } as Json;
    await save(flow, { kind: 'input', name: input }, handle);
    show(flow, { kind: 'input', name: input }, handle);
  });
  const cancel = () => stop.abort(new Error('It was cancelled.'));
  change((files) => [...files, { flow, input, file, done: 0, ended, cancel }]);
  try {
    await ended.finally(() => change((files) => files.filter((each) => each.ended !== ended)));
  } catch (error) {
    // The part that was stored may be what fills the disk.
    await import('../storage/storage.ts')
      .then(({ storage }) => storage.free())
      .catch(reportFailure);
    const text = `${file.name} was not stored. ${messageOf(error)}`;
    if (!stop.signal.aborted) notify(text, { tone: 'error', action: OPEN_STORAGE });
  }
}

/** What a run would get: this device's value, or else the flow's default. */
export function valueOf({ kind, name, schema }: RunInput, values: GivenRecord): Json | undefined {
  return own(values[kind], name) ?? schema.default;
}
