import { Position, type Edge, type Node } from '@xyflow/react';
import { dependenciesOf, sourcesOf, valuesOf } from '../../flow/graph.ts';
import { parametersUsed } from '../../flow/inputs.ts';
import type { Json } from '../../flow/json.ts';
import type { Point } from '../../flow/positions.ts';
import { stepsUsed } from '../../flow/references.ts';
import { INPUT_CARD, OUTPUT_CARD, type FlowSnapshot } from '../../workspace/flow-reader.ts';
import { CARD } from '../../workspace/placement.ts';

const HANDLE = { y: CARD.height / 2 - 5, width: 10, height: 10 };

/** Given up front, so that React Flow need not mount a card to draw its wires. */
const GEOMETRY = {
  width: CARD.width,
  height: CARD.height,
  measured: { width: CARD.width, height: CARD.height },
  handles: [
    { ...HANDLE, type: 'target', position: Position.Left, x: -5 },
    { ...HANDLE, type: 'source', position: Position.Right, x: CARD.width - 5 },
  ],
  data: {},
} satisfies Partial<Node>;

const TERMINALS = new Map([
  [INPUT_CARD, { type: 'given', ariaLabel: 'Flow input', deletable: false }],
  [OUTPUT_CARD, { type: 'result', ariaLabel: 'Flow output', deletable: false }],
]);

export function nodesOf(
  { steps }: FlowSnapshot,
  places: ReadonlyMap<string, Point>,
  selection: string[],
): Node[] {
  const chosen = new Set(selection);
  return [...places].map(([id, [x, y]]) => ({
    ...GEOMETRY,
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

function looksAlike(a: Partial<Node>, b: Partial<Node>): boolean {
  return (
    a.position?.x === b.position?.x &&
    a.position?.y === b.position?.y &&
    a.selected === b.selected &&
    a.ariaLabel === b.ariaLabel &&
    a.className === b.className
  );
}

const usesParameters = (value: Json | undefined) =>
  parametersUsed(value, 'input').length + parametersUsed(value, 'variables').length > 0;

export function wiresOf({ flow, steps, names }: Omit<FlowSnapshot, 'positions'>): Edge[] {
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

  return [
    ...[...steps].flatMap(([key, step]) => {
      const sources = sourcesOf(step);
      return [
        ...fromInput(
          key,
          valuesOf(step).map(({ value }) => value),
        ),
        ...dependenciesOf(step).flatMap((id) =>
          fromStep(id, key, sources.includes(id) ? {} : { className: 'order-only' }),
        ),
      ];
    }),
    ...fromInput(OUTPUT_CARD, [flow.output]),
    ...[...new Set(stepsUsed(flow.output))].flatMap((id) => fromStep(id, OUTPUT_CARD)),
  ];
}
