import * as Y from 'yjs';
import { fieldOf } from '../engine/fields.ts';
import type { Catalogue } from '../engine/step-type.ts';
import { FLOW_KEYS, STEP_KEYS, type Flow, type Step } from '../flow/definition.ts';
import { operationsOf, renameInStep } from '../flow/graph.ts';
import {
  isObject,
  sameJson,
  withoutUndefined,
  type Json,
  type JsonObject,
  type Path,
} from '../flow/json.ts';
import { renameSteps } from '../flow/references.ts';
import { readObject, writeObject } from './mergeable.ts';
import type { StepNames } from './step-names.ts';

/* How a flow and its steps are laid out in the document: see docs/architecture.md. */

export type FlowFields = Omit<Flow, 'name' | 'steps'>;

/** The map under a key. A stand-in that is in no document if a peer put something else there. */
export function mapIn(parent: Y.Map<unknown>, key: string): Y.Map<unknown> {
  const child = parent.get(key);
  return child instanceof Y.Map ? child : new Y.Doc().getMap();
}

export function textIn(parent: Y.Map<unknown>, key: string): string {
  const value = parent.get(key);
  return typeof value === 'string' ? value : '';
}

/** Known keys in their fixed order. Others, from a later release, follow and are kept. */
function inOrder(fields: JsonObject, keys: string[]): JsonObject {
  return { ...Object.fromEntries(keys.map((key) => [key, undefined])), ...fields } as JsonObject;
}

export function newStepRecord(order: string): Y.Map<unknown> {
  return new Y.Map<unknown>(Object.entries({ order, fields: new Y.Map() }));
}

/** A step with its references still by key. Sound enough to draw; `checkFlow` says the rest. */
export function readStep(record: Y.Map<unknown>): Step {
  const fields = readObject(mapIn(record, 'fields'));
  const { id, component, input, after, variants } = fields;
  const text = (value: Json | undefined) => (typeof value === 'string' ? value : '');
  const object = (value: Json | undefined) => (isObject(value) ? value : undefined);
  const names = (list: Json | undefined) =>
    Array.isArray(list) ? [...new Set(list.map(text))] : undefined;
  // One person's removal and another's edit can leave an operation without its component.
  const operation = (value: Json | undefined) =>
    isObject(value) ? { ...value, component: text(value.component) } : undefined;
  const waitsFor = names(after) ?? [];
  return withoutUndefined({
    ...inOrder(fields, STEP_KEYS),
    id: text(id) || 'step',
    component: text(component),
    input: isObject(input) && Object.keys(input).length === 0 ? undefined : input,
    after: waitsFor.length > 0 ? waitsFor : undefined,
    variants: names(variants),
    retry: object(fields.retry),
    status: operation(fields.status),
    onError: object(fields.onError),
    compensate: operation(fields.compensate),
  }) as Step;
}

export function writeStep(
  record: Y.Map<unknown>,
  step: Step,
  names: StepNames,
  catalogue: Catalogue,
) {
  const { after = [], ...rest } = renameInStep(step, names.toStored);
  // `after` always exists: of two lists created at once under one key, one would be lost.
  const stored = sorted({ ...rest, after });
  const isCode = (path: Path) =>
    operationsOf(step).some(({ operation, path: at }) => {
      const type = catalogue.get(operation.component);
      const isField = sameJson(path.slice(0, -1), [...at, 'input']);
      return isField && type !== undefined && fieldOf(type, String(path.at(-1)))?.editor === 'code';
    });
  const isGathered = ([key]: Path) => key === 'variants' || key === 'status';
  writeObject(mapIn(record, 'fields'), stored, { isProse: isCode, isGathered });
}

export function readFields(record: Y.Map<unknown>, names: StepNames): FlowFields {
  const fields = readObject(mapIn(record, 'fields'));
  return withOutput(fields, names.toReadable);
}

export function writeFields(record: Y.Map<unknown>, fields: FlowFields, names: StepNames) {
  const stored = sorted(withOutput(fields, names.toStored));
  writeObject(mapIn(record, 'fields'), stored, {
    isProse: (path) => path.join() === 'description',
    isGathered: (path) => path[0] === 'variants' || path.join() === 'inputSchema,required',
  });
}

export function assembleFlow(fields: FlowFields, name: string, steps: Step[]): Flow {
  return withoutUndefined({ ...inOrder(fields, FLOW_KEYS), name, steps });
}

function withOutput(fields: JsonObject, rename: (id: string) => string): JsonObject {
  const { output } = fields;
  return output === undefined ? fields : { ...fields, output: renameSteps(output, rename) };
}

/** Sorted keys need no record of their order. */
function sorted(fields: JsonObject): JsonObject {
  const entries = Object.entries(withoutUndefined(fields));
  return Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
}
