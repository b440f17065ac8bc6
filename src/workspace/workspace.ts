import * as Y from 'yjs';
import type { Catalogue } from '../engine/step-type.ts';
import type { Flow } from '../flow/definition.ts';
import { splitPositions } from '../flow/positions.ts';
import { FlowDocument } from './flow-document.ts';
import { INPUT_CARD, OUTPUT_CARD } from './flow-reader.ts';
import { mapIn, newStepRecord, textIn, writeFields, writeStep } from './flow-records.ts';
import { byOrder, newKey, orderAfter } from './keys.ts';
import { StepNames } from './step-names.ts';

const WORKSPACE_FORMAT = 1;

export interface FlowEntry {
  key: string;
  order: string;
  label: string;
  trashed: boolean;
}

export interface Outline {
  /** `empty` until a peer has sent it. A `newer` one must be left untouched. */
  state: 'empty' | 'ready' | 'newer';
  name: string;
  flows: FlowEntry[];
}

/** One Yjs document that holds a team's flows. It knows nothing of storage or the network. */
export class Workspace {
  readonly doc = new Y.Doc();
  outline: Outline;
  private readonly meta = this.doc.getMap('meta');
  private readonly entries = this.doc.getMap('entries');
  private readonly documents = new WeakMap<Y.Map<unknown>, FlowDocument>();
  private readonly listeners = new Set<() => void>();

  /** A new workspace. One that is loaded or joined starts empty instead, and writes no defaults. */
  static create(name: string, catalogue: Catalogue): Workspace {
    const workspace = new Workspace(catalogue);
    workspace.meta.set('format', WORKSPACE_FORMAT);
    workspace.rename(name);
    return workspace;
  }

  constructor(readonly catalogue: Catalogue) {
    this.outline = this.readOutline();
    const refresh = () => {
      this.outline = this.readOutline();
      for (const listener of this.listeners) listener();
    };
    this.meta.observe(refresh);
    this.entries.observeDeep((events) => events.some(({ path }) => path.length < 2) && refresh());
  }

  /** Hears of changes to the outline. Each flow has listeners of its own. */
  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  /** Hears of every edit to any flow, once all snapshots are up to date. */
  readonly subscribeToAll = (listener: () => void): (() => void) => {
    this.doc.on('afterTransaction', listener);
    return () => this.doc.off('afterTransaction', listener);
  };

  rename(name: string): void {
    this.meta.set('name', name);
  }

  flow(key: string): FlowDocument | undefined {
    const entry = this.entries.get(key);
    if (!(entry instanceof Y.Map) || entry.get('kind') !== 'flow') return undefined;
    const flow = this.documents.get(entry) ?? new FlowDocument(key, this, entry);
    this.documents.set(entry, flow);
    return flow;
  }

  /** Returns the new flow's key. */
  addFlow(file: Flow): string {
    const { flow, positions } = splitPositions(file);
    const { name = 'Untitled flow', steps, ...fields } = flow;
    const keyed = steps.map((step) => ({ key: newKey(), id: step.id, present: true, step }));
    const names = new StepNames(keyed);
    const key = newKey();

    this.doc.transact(() => {
      const order = orderAfter(this.outline.flows.at(-1)?.order);
      const entry = new Y.Map<unknown>(Object.entries({ kind: 'flow', label: name, order }));
      this.entries.set(key, entry);
      for (const part of ['fields', 'steps', 'positions']) entry.set(part, new Y.Map());
      writeFields(entry, fields, names);

      const points = new Map(Object.entries(positions.steps));
      const place = (card: string, point: unknown) =>
        point && mapIn(entry, 'positions').set(card, point);
      let stepOrder: string | undefined;
      for (const { key, step } of keyed) {
        stepOrder = orderAfter(stepOrder);
        const record = mapIn(entry, 'steps').set(key, newStepRecord(stepOrder));
        record.set('present', true);
        writeStep(record, step, names, this.catalogue);
        place(key, points.get(step.id));
      }
      place(INPUT_CARD, positions.input);
      place(OUTPUT_CARD, positions.output);
    });
    return key;
  }

  /** A flow in the trash keeps its content, and still takes in edits made at the same time. */
  trash(key: string, time: number): void {
    mapIn(this.entries, key).set('trashedAt', time);
  }

  restore(key: string): void {
    mapIn(this.entries, key).delete('trashedAt');
  }

  private readOutline(): Outline {
    const format = this.meta.get('format');
    const flows = [...this.entries.keys()].flatMap((key) => {
      const entry = mapIn(this.entries, key);
      if (entry.get('kind') !== 'flow') return [];
      const [order, label] = [textIn(entry, 'order'), textIn(entry, 'label')];
      return [{ key, order, label, trashed: entry.has('trashedAt') }];
    });
    return {
      state: typeof format !== 'number' ? 'empty' : format > WORKSPACE_FORMAT ? 'newer' : 'ready',
      name: textIn(this.meta, 'name'),
      flows: flows.sort(byOrder),
    };
  }
}
