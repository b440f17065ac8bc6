import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { RunSummary } from '../../engine/journal-store.ts';
import type { Ports } from '../../engine/ports.ts';
import { readRun } from '../../engine/reading.ts';
import type { RunState } from '../../engine/run-state.ts';
import { didYouMean } from '../../flow/suggest.ts';
import { openPorts } from '../ports.ts';
import { EXIT, ExitError } from './exit.ts';
import { catalogueWith, exitDespite } from './step-modules.ts';

export interface StoreOptions {
  data: string;
  steps?: string[];
}

export const hasStore = ({ data }: StoreOptions) => existsSync(join(data, 'millrace.db'));

export async function withStore(options: StoreOptions, work: (ports: Ports) => Promise<void>) {
  let ports: ReturnType<typeof openPorts> | undefined;
  try {
    const catalogue = await catalogueWith(options.steps);
    ports = openPorts(options.data);
    await work({ ...ports, catalogue });
  } finally {
    ports?.close();
    exitDespite(options.steps);
  }
}

export async function requireRun({ journal }: Ports, id: string, data: string, lean = true) {
  const state = await readRun(journal, id, lean);
  if (state) return state;
  const known = (await journal.query({ limit: 200 })).items.map((run) => run.id);
  const whole = known.find((each) => each.startsWith(id));
  const hint = whole === undefined ? didYouMean(id, known) : ` Did you mean "${whole}"?`;
  throw new ExitError(EXIT.notFound, `There is no run ${id} in ${data}.${hint}`);
}

/** For a command about one run. A mistyped `--data` must not leave a new store behind. */
export async function withRun(
  id: string,
  options: StoreOptions & { whole?: boolean },
  work: (state: RunState, ports: Ports) => Promise<void>,
): Promise<void> {
  const { data, whole } = options;
  if (!hasStore(options)) throw new ExitError(EXIT.notFound, `There are no runs in ${data}.`);
  await withStore(options, async (ports) => work(await requireRun(ports, id, data, !whole), ports));
}

/** Whether a live process has the run. */
export async function isAttended({ journal, sharing }: Ports, id: string): Promise<boolean> {
  const { owner, summary } = (await journal.find(id)) ?? {};
  if (owner === undefined || summary?.endedAt !== undefined) return false;
  return (await sharing?.owners.isAlive(owner)) ?? false;
}

/** The child runs of a run that have not ended, at any depth, even below one that has. */
export async function unfinishedBelow({ journal }: Ports, id: string): Promise<RunSummary[]> {
  const below = [];
  for (const run of await journal.unfinished()) {
    let { parent } = run;
    const seen = new Set([id]);
    while (parent !== undefined && !seen.has(parent)) {
      seen.add(parent);
      parent = (await journal.find(parent))?.summary.parent;
    }
    if (parent === id) below.push(run);
  }
  return below;
}
