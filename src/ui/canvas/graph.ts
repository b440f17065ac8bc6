import { Position, type Edge, type Node } from '@xyflow/react';
import type { Step } from '../../flow/definition.ts';
import { dependenciesOf, sourcesOf, valuesOf } from '../../flow/graph.ts';
import type { Json } from '../../flow/json.ts';
import type { Point } from '../../flow/positions.ts';
import { referencesIn, scriptsOf, stepsUsed } from '../../flow/references.ts';
import { mentionsOf } from '../../flow/script.ts';
import { catalogue } from '../../steps/catalogue.ts';
import { branchIn, type Branch } from '../../workspace/branches.ts';
import type { Outlet } from '../../workspace/drawing.ts';
import { INPUT_CARD, OUTPUT_CARD, type FlowSnapshot } from '../../workspace/flow-reader.ts';
import { CARD, heightWith } from '../../workspace/placement.ts';
import { wireLabel } from '../../workspace/wire-label.ts';

/** The id of the handle of a switch's branch. The one for a step's result has none. */
export const handleOf = (branch: string) => `branch ${branch}`;

export const outletAt = (card: string, handle: string | null | undefined): Outlet => ({
  card,
  branch: handle?.slice(handleOf('').length),
});

/** Where the middle of a branch's row is, from the top of its card. */
export const branchMiddle = (at: number) => CARD.height + (at + 0.5) * CARD.branch - 2;

/** Given up front, so that React Flow need not mount a card to draw its wires. */
function geometryOf(branches: string[] = []) {
  const size = { width: CARD.width, height: heightWith(branches) };
  const dot = (y: number) => ({ y: y - 5, width: 10, height: 10 });
  const source = { type: 'source', position: Position.Right, x: CARD.width - 5 } as const;
  return {
    ...size,
    measured: size,
    handles: [
      { ...dot(CARD.height / 2), type: 'target', position: Position.Left, x: -5 },
      { ...dot(CARD.height / 2), ...source },
      ...branches.map((name, at) => ({ ...dot(branchMiddle(at)), ...source, id: handleOf(name) })),
    ],
    data: { branches: JSON.stringify(branches) },
  } satisfies Partial<Node>;
}

const PLAIN = geometryOf();

const TERMINALS = new Map([
  [INPUT_CARD, { type: 'given', ariaLabel: 'Flow input', deletable: false }],
  [OUTPUT_CARD, { type: 'result', ariaLabel: 'Flow output', deletable: false }],
]);

export function nodesOf(
  { steps, branches }: FlowSnapshot,
  places: ReadonlyMap<string, Point>,
  selection: string[],
): Node[] {
  const chosen = new Set(selection);
  return [...places].map(([id, [x, y]]) => ({
    ...(branches.has(id) ? geometryOf(branches.get(id)) : PLAIN),
    ...(TERMINALS.get(id) ?? { type: 'step', ariaLabel: `Step ${steps.get(id)?.id ?? ''}` }),
    id,
    position: { x, y },
    selected: chosen.has(id),
  }));
}

/** Gives React Flow the very same object for each node or edge that has not changed. */
export class Stable<T extends Node | Edge> {
  private last = new Map<string, T>();

  keep(items: T[]): T[] {
    const kept = items.map((item) => {
      const old = this.last.get(item.id);
      return old && looksAlike(old, item) ? old : item;
    });
    this.last = new Map(kept.map((item) => [item.id, item]));
    return kept;
  }
}

function looksAlike(a: Partial<Node & Edge>, b: Partial<Node & Edge>): boolean {
  return (
    a.position?.x === b.position?.x &&
    a.position?.y === b.position?.y &&
    a.selected === b.selected &&
    a.ariaLabel === b.ariaLabel &&
    a.label === b.label &&
    a.className === b.className &&
    a.data?.branches === b.data?.branches
  );
}

const usesParameters = (value: Json | undefined) =>
  referencesIn(value).some(
    ({ kind, reference }) =>
      kind === '$input' ||
      kind === '$variable' ||
      scriptsOf(reference).some((script) =>
        ['input', 'variables'].some((name) => mentionsOf(name, script).length > 0),
      ),
  );

export function wiresOf(snapshot: FlowSnapshot): Edge[] {
  const { flow, steps, names, branches } = snapshot;
  const nameOf = (key: string) => steps.get(key)?.id ?? key;
  const wire = (source: string, target: string, more?: Partial<Edge>): Edge => ({
    id: `${source}>${target}`,
    type: 'wire',
    source,
    target,
    ariaLabel: `Wire from ${nameOf(source)} to ${nameOf(target)}`,
    ...more,
  });
  const fromStep = (id: string, target: string, more?: Partial<Edge>) => {
    const source = names.keyOf(id);
    return source !== undefined && steps.has(source) ? [wire(source, target, more)] : [];
  };
  const fromInput = (target: string, values: (Json | undefined)[]) =>
    values.some(usesParameters)
      ? [wire(INPUT_CARD, target, { selectable: false, focusable: false })]
      : [];

  const labelOf = (id: string, target: Step) =>
    wireLabel(steps.get(names.keyOf(id) ?? ''), target, catalogue);

  const fromBranch = ({ card, name }: Branch, target: string) =>
    wire(card, target, {
      id: `${card} ${name}>${target}`,
      sourceHandle: handleOf(name),
      label: name,
      ariaLabel: `Wire from ${nameOf(card)} (${name}) to ${nameOf(target)}`,
      className: 'order-only',
    });

  return [
    ...[...steps].flatMap(([key, whole]) => {
      const named = branchIn(snapshot, whole.when);
      const branch = named && branches.get(named.card)?.includes(named.name) ? named : undefined;
      const step = branch ? { ...whole, when: undefined } : whole;
      const sources = sourcesOf(step);
      return [
        ...(branch ? [fromBranch(branch, key)] : []),
        ...fromInput(
          key,
          valuesOf(step).map(({ value }) => value),
        ),
        ...dependenciesOf(step).flatMap((id) =>
          fromStep(
            id,
            key,
            sources.includes(id) ? { label: labelOf(id, step) } : { className: 'order-only' },
          ),
        ),
      ];
    }),
    ...fromInput(OUTPUT_CARD, [flow.output]),
    ...[...new Set(stepsUsed(flow.output))].flatMap((id) => fromStep(id, OUTPUT_CARD)),
  ];
}
