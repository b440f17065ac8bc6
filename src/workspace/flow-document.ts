import * as Y from 'yjs';
import type { Catalogue } from '../engine/step-type.ts';
import type { Flow, Step } from '../flow/definition.ts';
import type { Path } from '../flow/json.ts';
import { withPositions, type Point } from '../flow/positions.ts';
import { FlowReader, INPUT_CARD, OUTPUT_CARD, type FlowSnapshot } from './flow-reader.ts';
import {
  mapIn,
  newStepRecord,
  readStep,
  textIn,
  writeFields,
  writeStep,
  type FlowFields,
} from './flow-records.ts';
import { freeName, newKey, orderAfter } from './keys.ts';
import { nodeAt } from './mergeable.ts';
import { renameInCases } from './test-cases.ts';
import { withoutWiresFrom, withoutSource } from './wiring.ts';
import type { Workspace } from './workspace.ts';

/** One flow of a workspace: its snapshot, the edits that can be made to it, and their undo. */
export class FlowDocument {
  /** Holds this user's edits only, so a collaborator's are never undone. */
  readonly history: Y.UndoManager;
  readonly catalogue: Catalogue;
  private readonly doc: Y.Doc;
  private readonly reader: FlowReader;
  private readonly listeners = new Set<() => void>();
  private gesture: unknown;
  private grouping = false;

  constructor(
    readonly key: string,
    readonly workspace: Workspace,
    private readonly entry: Y.Map<unknown>,
  ) {
    ({ doc: this.doc, catalogue: this.catalogue } = workspace);
    this.reader = new FlowReader(entry, this.catalogue);
    this.history = new Y.UndoManager(entry, {
      trackedOrigins: new Set([this]),
    });
    entry.observeDeep((events) => {
      this.reader.update(events);
      for (const listener of this.listeners) listener();
    });
  }

  get snapshot(): FlowSnapshot {
    return this.reader.snapshot;
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  /** Edits that follow each other quickly under one gesture, such as keystrokes, undo as one. */
  inGesture<T>(gesture: unknown, edits: () => T): T {
    if (this.grouping) return edits();
    if (gesture !== this.gesture) this.history.stopCapturing();
    this.gesture = gesture;
    this.grouping = true;
    try {
      return edits();
    } finally {
      this.grouping = false;
    }
  }

  /** Makes several edits undo as one. */
  together<T>(edits: () => T): T {
    return this.inGesture({}, edits);
  }

  private edit(change: () => void): void {
    this.together(() => this.doc.transact(change, this));
  }

  /** Makes edits to another flow a part of this one's history, so that they undo with their cause. */
  editAlong(other: FlowDocument, edits: () => void): void {
    this.history.addToScope(other.entry);
    this.edit(edits);
  }

  /** Only the name: `renameFlow` also sees to the flows that call this one. */
  rename(name: string): void {
    this.edit(() => this.entry.set('label', name));
  }

  updateFields(change: (fields: FlowFields) => FlowFields): void {
    const { name, steps, ...fields } = this.snapshot.flow;
    this.edit(() => writeFields(this.entry, change(fields), this.snapshot.names));
  }

  /** Returns the step's key. If its id is taken, it gets a numbered one. */
  addStep(step: Step, position: Point): string {
    const { names } = this.snapshot;
    const records = mapIn(this.entry, 'steps');
    const orders = [...records.keys()].map((key) => textIn(mapIn(records, key), 'order'));
    const key = newKey();
    const record = newStepRecord(orderAfter(orders.sort().at(-1)));
    // Created outside the history: undo only hides the step, and keeps what others wrote in it.
    this.doc.transact(() => {
      records.set(key, record);
      writeStep(record, { ...step, id: freeName(step.id, names) }, names, this.catalogue);
      mapIn(this.entry, 'positions').set(key, position);
    });
    this.edit(() => record.set('present', true));
    return key;
  }

  /** Writes only what `change` altered, so that it merges with others' edits to the same step. */
  updateStep(key: string, change: (step: Step) => Step): void {
    const { steps, names } = this.snapshot;
    const step = steps.get(key);
    if (!step) return;
    const record = this.recordOf(key);
    const next = change(step);
    const id = next.id === step.id ? readStep(record).id : next.id;
    this.edit(() => writeStep(record, { ...next, id }, names, this.catalogue));
  }

  /** Why a step cannot take an id, if there is a reason. */
  objectionToId(key: string, id: string): string | undefined {
    if (id.trim() === '') return 'A step needs an id.';
    const holder = this.snapshot.names.keyOf(id);
    return holder === undefined || holder === key ? undefined : `Another step is called "${id}".`;
  }

  renameStep(key: string, id: string): void {
    const objection = this.objectionToId(key, id);
    if (objection) throw new Error(objection);
    const { steps, names } = this.snapshot;
    const ids = [...steps.values()].map((step) => step.id);
    this.edit(() => {
      // A reference typed before its step existed is still stored by name. Rewriting binds it.
      for (const each of steps.keys()) {
        this.updateStep(each, (step) => (each === key ? { ...step, id } : step));
      }
      this.updateFields(({ test, ...fields }) => ({
        ...fields,
        test: test && renameInCases(test, ids, names.idOf(key), id),
      }));
    });
  }

  /** Also removes the wires that leave them. An expression that names one is left to be mended. */
  removeSteps(keys: readonly string[]): void {
    const { steps } = this.snapshot;
    const ids = new Set(keys.flatMap((key) => steps.get(key)?.id ?? []));
    this.edit(() => {
      for (const key of steps.keys()) {
        if (keys.includes(key)) this.recordOf(key).delete('present');
        else this.updateStep(key, (step) => withoutWiresFrom(step, (source) => ids.has(source)));
      }
      this.updateFields((fields) => ({
        ...fields,
        output: withoutSource(fields.output, (source) => ids.has(source)),
      }));
    });
  }

  move(positions: Iterable<readonly [string, Point]>): void {
    this.edit(() => {
      for (const [key, [x, y]] of positions) {
        mapIn(this.entry, 'positions').set(key, [Math.round(x), Math.round(y)]);
      }
    });
  }

  /** The shared text at a path in a step, for an editor to bind to. */
  textAt(key: string, path: Path): Y.Text | undefined {
    const node = nodeAt(mapIn(this.recordOf(key), 'fields'), path);
    return node instanceof Y.Text ? node : undefined;
  }

  /** The flow as its file holds it, with the place of each card. */
  export(): Flow {
    const { flow, steps, positions } = this.snapshot;
    const placed = [...steps].map(([key, { id }]) => [id, positions.get(key) ?? [0, 0]] as const);
    return withPositions(flow, {
      input: positions.get(INPUT_CARD),
      output: positions.get(OUTPUT_CARD),
      steps: Object.fromEntries(placed),
    });
  }

  private recordOf(key: string): Y.Map<unknown> {
    return mapIn(mapIn(this.entry, 'steps'), key);
  }
}
