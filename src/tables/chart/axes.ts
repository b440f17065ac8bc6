import { AXIS, GRID, MARGIN, QUIET, WIDTH, type Drawing } from './frame.ts';
import { along, type Scale } from './scales.ts';
import { coordinate, element, label, widestOf, widthOf, type Markup } from './svg.ts';

const TOP = 10;
const BOTTOM = 260;
const LONGEST_SLANTED = 120;
const MOST_SLANTED = 28;

interface Axes extends Drawing {
  x: (value: number) => number;
  y: (value: number) => number;
}

/** Labels side by side at 0, 1, 2 and so on, with half a place of room at each end. */
export const labelScale = (labels: string[]): Scale => ({
  low: -0.5,
  high: labels.length - 0.5,
  ticks: labels.map((text, value) => ({ value, text })),
});

/** Level where they fit. Otherwise slanted, and where even those would touch, only some of them. */
function labelsBelow({ ticks }: Scale, x: Axes['x']): Drawing {
  const fits = ticks.every(({ value, text }, at) => {
    const next = ticks[at + 1];
    return !next || x(next.value) - x(value) >= (widthOf(text) + widthOf(next.text)) / 2 + 6;
  });
  if (fits) {
    const parts = ticks.map(({ value, text }) => {
      const half = Math.min(widthOf(text), WIDTH - 8) / 2;
      const middle = Math.min(Math.max(x(value), half + 4), WIDTH - half - 4);
      return label(text, 2 * half, { x: middle, y: BOTTOM + 18, 'text-anchor': 'middle' });
    });
    return { parts, height: BOTTOM + 24 };
  }
  const every = Math.ceil(ticks.length / MOST_SLANTED);
  const shown = ticks.filter((_, at) => at % every === 0);
  const parts = shown.map(({ value, text }) =>
    label(text, Math.min(LONGEST_SLANTED, x(value) * 1.4), {
      transform: `translate(${coordinate(x(value) + 3)} ${BOTTOM + 14}) rotate(-45)`,
      'text-anchor': 'end',
    }),
  );
  const longest = Math.min(widestOf(shown.map(({ text }) => text)), LONGEST_SLANTED);
  return { parts, height: BOTTOM + 22 + longest * Math.SQRT1_2 };
}

export const gridLine = (value: number, ends: Record<'x1' | 'x2' | 'y1' | 'y2', number>): Markup =>
  element('line', { ...(value === 0 ? AXIS : GRID), ...ends });

/** An upright plot: values up the left side, with a line across for each tick. */
export function axesOf(across: Scale, up: Scale, titles: { x: string; y?: string }): Axes {
  const left = MARGIN + (titles.y ? 20 : 0) + widestOf(up.ticks.map(({ text }) => text)) + 8;
  const right = WIDTH - MARGIN;
  const x = along(across, left + 6, right - 6);
  const y = along(up, BOTTOM, TOP);
  const below = labelsBelow(across, x);
  const centred = { 'text-anchor': 'middle', 'font-weight': 500 };
  const texts = [
    ...up.ticks.map(({ value, text }) =>
      element('text', { x: left - 8, y: y(value) + 4, 'text-anchor': 'end' }, text),
    ),
    ...below.parts,
    label(titles.x, right - left, { x: (left + right) / 2, y: below.height + 14, ...centred }),
  ];
  if (titles.y) {
    const transform = `translate(${MARGIN + 8} ${(TOP + BOTTOM) / 2}) rotate(-90)`;
    texts.push(label(titles.y, BOTTOM - TOP, { transform, ...centred }));
  }
  const grid = up.ticks.map(({ value }) =>
    gridLine(value, { x1: left, x2: right, y1: y(value), y2: y(value) }),
  );
  return { x, y, height: below.height + 20, parts: [...grid, element('g', QUIET, texts)] };
}
