import { create } from 'zustand';
import { iterate, storeFile } from '../../blobs/file.ts';
import type { GivenRecord } from '../../browser/database.ts';
import { own, withKey, type Json } from '../../flow/json.ts';
import type { RunInput } from '../../workspace/run-inputs.ts';
import { blobs, database } from '../device.ts';

const NOTHING: GivenRecord = { input: {}, variables: {} };

interface Given {
  flow?: string;
  values: GivenRecord;
  /** The file inputs whose file is being copied into storage. */
  storing: string[];
}

/** What this device gives to runs of the open flow. Peers each have their own. */
export const useGiven = create<Given>(() => ({ values: NOTHING, storing: [] }));

let underWay: Promise<unknown> = Promise.resolve();

function track(work: Promise<void>): Promise<void> {
  underWay = Promise.allSettled([underWay, work]);
  return work;
}

/** Waits for files that are still being stored: a run must get the file that was just chosen. */
export async function givenTo(flow: string): Promise<GivenRecord> {
  await underWay;
  return (await (await database.open()).get('given', flow)) ?? NOTHING;
}

const otherTabs = new BroadcastChannel('millrace.given');

export function followGiven(flow: string): void {
  const refresh = () => void givenTo(flow).then((values) => show(flow, () => ({ values })));
  useGiven.setState({ flow, values: NOTHING, storing: [] });
  otherTabs.onmessage = refresh;
  refresh();
}

function show(flow: string, change: (given: Given) => Partial<Given>): void {
  if (useGiven.getState().flow === flow) useGiven.setState(change);
}

type Slot = Pick<RunInput, 'kind' | 'name'>;

export function give(flow: string, { kind, name }: Slot, value: Json | undefined): Promise<void> {
  const changed = (record: GivenRecord) => ({
    ...record,
    [kind]: withKey(record[kind], name, value),
  });
  show(flow, ({ values }) => ({ values: changed(values) }));
  return track(
    database
      .write(['given'], async ({ store }) => {
        await store.put(changed((await store.get(flow)) ?? NOTHING), flow);
      })
      .then(() => otherTabs.postMessage(flow)),
  );
}

export function giveFile(flow: string, name: string, file: File): Promise<void> {
  show(flow, ({ storing }) => ({ storing: [...storing, name] }));
  return track(
    storeFile(blobs, file.name, iterate(file.stream()))
      .then((handle) => give(flow, { kind: 'input', name }, handle))
      .finally(() =>
        show(flow, ({ storing }) => ({ storing: storing.filter((each) => each !== name) })),
      ),
  );
}

/** What a run would get: this device's value, or else the flow's default. */
export function valueOf({ kind, name, schema }: RunInput, values: GivenRecord): Json | undefined {
  return own(values[kind], name) ?? schema.default;
}
