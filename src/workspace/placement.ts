import { parametersOf } from '../flow/inputs.ts';
import type { Point } from '../flow/positions.ts';
import { stepsUsed } from '../flow/references.ts';
import { INPUT_CARD, OUTPUT_CARD, type FlowSnapshot } from './flow-reader.ts';

export const CARD = { width: 208, height: 84, gapX: 52, gapY: 36 };

export const nextTo = ([x, y]: Point, side = 1): Point => [x + side * (CARD.width + CARD.gapX), y];

/** The first place at or below a point where a card would cover no other. */
function clearOf(taken: Point[], [x, top]: Point): Point {
  const covers = (y: number) =>
    taken.some(
      (card) => Math.abs(card[0] - x) < CARD.width + 12 && Math.abs(card[1] - y) < CARD.height + 12,
    );
  let y = top;
  while (covers(y)) y += CARD.height + CARD.gapY;
  return [Math.round(x), Math.round(y)];
}

/** The output card is no obstacle: it makes way. */
export function freeSpot(snapshot: FlowSnapshot, wanted: Point): Point {
  const others = [...placesOf(snapshot)].filter(([key]) => key !== OUTPUT_CARD);
  return clearOf(
    others.map(([, place]) => place),
    wanted,
  );
}

/** Every card there is, with its place. Until moved, the input and output stand beside the steps. */
export function placesOf({ flow, steps, names, positions }: FlowSnapshot): Map<string, Point> {
  const places = new Map<string, Point>();
  const taken = new Set<string>();
  for (const key of steps.keys()) {
    // Two people who add a step after the same one choose the same place for it.
    const wanted = positions.get(key) ?? [0, 0];
    places.set(key, taken.has(wanted.join()) ? clearOf([...places.values()], wanted) : wanted);
    taken.add(wanted.join());
  }
  const fromLeft = [...places.values()].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  const [leftmost = [0, 0] as Point] = fromLeft;

  if (parametersOf(flow, 'input').length + parametersOf(flow, 'variables').length > 0) {
    places.set(INPUT_CARD, positions.get(INPUT_CARD) ?? nextTo(leftmost, -1));
  }
  if (steps.size > 0 || flow.output !== undefined) {
    const [only, ...more] = stepsUsed(flow.output).map((id) => places.get(names.keyOf(id) ?? ''));
    const beside = nextTo((more.length === 0 ? only : undefined) ?? fromLeft.at(-1) ?? leftmost);
    places.set(OUTPUT_CARD, clearOf([...places.values()], positions.get(OUTPUT_CARD) ?? beside));
  }
  return places;
}
