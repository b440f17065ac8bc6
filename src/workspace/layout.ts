import { Graph, layout } from '@dagrejs/dagre';
import type { Catalogue } from '../engine/step-type.ts';
import type { Flow } from '../flow/definition.ts';
import { dependenciesOf, sortSteps } from '../flow/graph.ts';
import { splitPositions, withPositions, type Point, type Positions } from '../flow/positions.ts';
import { branchesOf } from './branches.ts';
import { CARD, heightWith } from './placement.ts';

/** Beyond this dagre takes seconds, and a long chain overflows its stack. */
const LARGEST_FOR_DAGRE = 150;

/** Gives a place to each step of a file that does not say where its steps stand. */
export function laidOut(file: Flow, catalogue: Catalogue): Flow {
  const { flow, positions } = splitPositions(file);
  if (flow.steps.every(({ id }) => Object.hasOwn(positions.steps, id))) return file;
  const folded = inRows(flow, catalogue);
  if (folded) return withPositions(flow, folded);
  const places = flow.steps.length > LARGEST_FOR_DAGRE ? inGrid(flow) : inLayers(flow, catalogue);
  return withPositions(flow, { steps: Object.fromEntries(places) });
}

/** From this many steps on, one line with the input and output is too small to read when fitted. */
const LONG_LINE = 4;

/** Breaks a single line of steps into rows, unless a wire would then pass behind a card of its row. */
function inRows({ steps }: Flow, catalogue: Catalogue): Positions | undefined {
  const { order } = sortSteps(steps);
  if (order.length < LONG_LINE || order.length !== steps.length) return undefined;
  const perRow = Math.ceil(Math.sqrt(1.5 * (order.length + 2)));
  // The input has the first place.
  const slots = new Map(order.map(({ id }, at) => [id, at + 1]));
  const rowOf = (slot: number) => Math.floor(slot / perRow);
  const isPlain = order.every((step, at) => {
    const sources = dependenciesOf(step).map((id) => slots.get(id) ?? 0);
    return (
      branchesOf(step, catalogue).length === 0 &&
      (at === 0 || sources.includes(at)) &&
      sources.every((slot) => slot === at || rowOf(slot) < rowOf(at + 1))
    );
  });
  if (!isPlain) return undefined;
  const places = [...slots].map(([id, slot]) => [id, inCell(slot, perRow)] as const);
  return { input: inCell(0, perRow), steps: Object.fromEntries(places) };
}

const inCell = (slot: number, perRow: number): Point => [
  (slot % perRow) * (CARD.width + CARD.gapX),
  Math.floor(slot / perRow) * (CARD.height + 2 * CARD.gapY),
];

function inLayers({ steps }: Flow, catalogue: Catalogue): [string, Point][] {
  const graph = new Graph().setGraph({ rankdir: 'LR', ranksep: CARD.gapX, nodesep: CARD.gapY });
  // Numbers for names, since dagre keeps its nodes in a plain object.
  const nodes = new Map(steps.map(({ id }, at) => [id, `n${at}`]));
  for (const step of steps) {
    const branches = branchesOf(step, catalogue);
    const width = CARD.width + (branches.length > 0 ? CARD.label : 0);
    graph.setNode(nodes.get(step.id) ?? '', { width, height: heightWith(branches) });
  }
  for (const step of steps) {
    for (const source of dependenciesOf(step)) {
      const [from, to] = [nodes.get(source), nodes.get(step.id)];
      if (from && to) graph.setEdge(from, to, {});
    }
  }
  layout(graph);
  return [...nodes].map(([id, node]) => {
    const { x, y, width, height } = graph.node(node) as Record<
      'x' | 'y' | 'width' | 'height',
      number
    >;
    return [id, [Math.round(x - width / 2), Math.round(y - height / 2)]];
  });
}

function inGrid({ steps }: Flow): [string, Point][] {
  const perRow = Math.ceil(Math.sqrt(steps.length));
  return sortSteps(steps).order.map(({ id }, at) => [id, inCell(at, perRow)]);
}
