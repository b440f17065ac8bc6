import * as Y from 'yjs';
import type { Catalogue } from '../engine/step-type.ts';
import type { Flow, Step } from '../flow/definition.ts';
import { renameInStep } from '../flow/graph.ts';
import { sameJson } from '../flow/json.ts';
import { pointSchema, type Point } from '../flow/positions.ts';
import { branchesOf } from './branches.ts';
import { assembleFlow, mapIn, readFields, readStep, textIn } from './flow-records.ts';
import { byOrder } from './keys.ts';
import { StepNames } from './step-names.ts';

/** The cards for a flow's input and output are placed like steps, under these keys. */
export const INPUT_CARD = 'input';
export const OUTPUT_CARD = 'output';

/** A flow at one moment. Whatever did not change is the very same object in the next snapshot. */
export interface FlowSnapshot {
  flow: Flow;
  /** The steps of `flow`, by key. */
  steps: ReadonlyMap<string, Step>;
  names: StepNames;
  /** The branches of each step that has any, by key. */
  branches: ReadonlyMap<string, string[]>;
  positions: ReadonlyMap<string, Point>;
}

/** Keeps a snapshot of a flow's entry up to date, reading again only what an edit touched. */
export class FlowReader {
  snapshot: FlowSnapshot;
  private readonly stored = new Map<string, Step>();
  private readonly readable = new WeakMap<Step, Step>();

  constructor(
    private readonly entry: Y.Map<unknown>,
    private readonly catalogue: Catalogue,
  ) {
    this.snapshot = { ...this.readContent(), positions: this.readPositions() };
  }

  update(events: Pick<Y.YEvent<Y.Map<unknown>>, 'path' | 'keys'>[]): void {
    const paths = events.map(({ path }) => path);
    for (const { path, keys } of events) {
      if (path.length === 0) this.stored.clear();
      if (path[0] !== 'steps') continue;
      for (const key of path.length > 1 ? [path[1]] : keys.keys()) this.stored.delete(String(key));
    }
    const moved = paths.some(([part]) => part === 'positions' || part === undefined);
    const edited = paths.some(([part]) => part !== 'positions');
    this.snapshot = {
      ...(edited ? this.readContent(this.snapshot) : this.snapshot),
      positions: moved ? this.readPositions() : this.snapshot.positions,
    };
  }

  private readContent(previous?: FlowSnapshot): Omit<FlowSnapshot, 'positions'> {
    const records = [...mapIn(this.entry, 'steps').entries()]
      .flatMap(([key, record]) => (record instanceof Y.Map ? [this.readRecord(key, record)] : []))
      .sort(byOrder);
    const latest = new StepNames(records);
    const names = previous?.names.sameAs(latest) ? previous.names : latest;

    const steps = new Map<string, Step>();
    const branches = new Map<string, string[]>();
    for (const { key, stored, present } of records) {
      if (!present) continue;
      let step = names === previous?.names ? this.readable.get(stored) : undefined;
      if (!step) {
        const fresh = {
          ...renameInStep(stored, names.toReadable),
          id: names.idOf(key),
        };
        const old = previous?.steps.get(key);
        step = old && sameJson(old, fresh) ? old : fresh;
        this.readable.set(stored, step);
      }
      steps.set(key, step);
      const isSame = step === previous?.steps.get(key);
      const outputs = isSame ? previous.branches.get(key) : branchesOf(step, this.catalogue);
      if (outputs?.length) branches.set(key, outputs);
    }
    const fields = readFields(this.entry, names);
    return {
      flow: assembleFlow(fields, textIn(this.entry, 'label'), [...steps.values()]),
      steps,
      names,
      branches,
    };
  }

  private readRecord(key: string, record: Y.Map<unknown>) {
    const stored = this.stored.get(key) ?? readStep(record);
    this.stored.set(key, stored);
    const present = record.get('present') === true;
    return { key, stored, present, id: stored.id, order: textIn(record, 'order') };
  }

  private readPositions(): Map<string, Point> {
    const entries = [...mapIn(this.entry, 'positions').entries()];
    return new Map(
      entries.flatMap(([key, point]) =>
        pointSchema.safeParse(point).success ? [[key, point as Point] as const] : [],
      ),
    );
  }
}
