import { parametersOf, usesWhole } from '../flow/inputs.ts';
import type { Point } from '../flow/positions.ts';
import { stepsUsed } from '../flow/references.ts';
import { INPUT_CARD, OUTPUT_CARD, type FlowSnapshot } from './flow-reader.ts';

/** A switch is taller by a row for each branch, and the wires from those need room for a name. */
export const CARD = { width: 208, height: 84, gapX: 52, gapY: 36, branch: 24, label: 56 };

export const heightWith = (branches: readonly string[] = []) =>
  CARD.height + branches.length * CARD.branch;

export const nextTo = ([x, y]: Point, side = 1): Point => [x + side * (CARD.width + CARD.gapX), y];

type Places = Iterable<readonly [string, Point]>;

/** The first place at or below a point where a card would cover no other. */
function clearOf(
  { branches }: FlowSnapshot,
  places: Places,
  [x, top]: Point,
  height = CARD.height,
): Point {
  const near = [...places].filter(([, [left]]) => Math.abs(left - x) < CARD.width + 12);
  const covers = (y: number) =>
    near.some(
      ([key, [, at]]) => y < at + heightWith(branches.get(key)) + 12 && at < y + height + 12,
    );
  let y = top;
  while (covers(y)) y += CARD.height + CARD.gapY;
  return [Math.round(x), Math.round(y)];
}

/** The output card is no obstacle: it makes way. */
export function freeSpot(snapshot: FlowSnapshot, wanted: Point, height?: number): Point {
  const others = [...placesOf(snapshot)].filter(([key]) => key !== OUTPUT_CARD);
  return clearOf(snapshot, others, wanted, height);
}

/** Every card there is, with its place. Until moved, the input and output stand beside the steps. */
export function placesOf(snapshot: FlowSnapshot): Map<string, Point> {
  const { flow, steps, names, positions } = snapshot;
  const places = new Map<string, Point>();
  const taken = new Set<string>();
  for (const key of steps.keys()) {
    // Two people who add a step after the same one choose the same place for it.
    const wanted = positions.get(key) ?? [0, 0];
    places.set(key, taken.has(wanted.join()) ? clearOf(snapshot, places, wanted) : wanted);
    taken.add(wanted.join());
  }
  const fromLeft = [...places.values()].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  const [leftmost = [0, 0] as Point] = fromLeft;

  const takesAny = parametersOf(flow, 'input').length + parametersOf(flow, 'variables').length > 0;
  if (takesAny || flow.inputSchema || usesWhole(flow, 'input')) {
    places.set(INPUT_CARD, positions.get(INPUT_CARD) ?? nextTo(leftmost, -1));
  }
  if (steps.size > 0 || flow.output !== undefined) {
    const [only, ...more] = stepsUsed(flow.output).map((id) => places.get(names.keyOf(id) ?? ''));
    const beside = nextTo((more.length === 0 ? only : undefined) ?? fromLeft.at(-1) ?? leftmost);
    places.set(OUTPUT_CARD, clearOf(snapshot, places, positions.get(OUTPUT_CARD) ?? beside));
  }
  return places;
}

/** Where a step that follows a card would stand. */
export function placeAfter(snapshot: FlowSnapshot, card: string): Point | undefined {
  const place = placesOf(snapshot).get(card);
  return place && nextTo([place[0] + (snapshot.branches.has(card) ? CARD.label : 0), place[1]]);
}
