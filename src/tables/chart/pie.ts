import { DecimalSum } from '../decimal-sum.ts';
import { LIMITS } from '../limits.ts';
import { quoted } from '../wording.ts';
import { labelOf, type ChartData } from './data.ts';
import { colourOf, GAP, LINE_HEIGHT, MARGIN, QUIET, swatch, WIDTH, type Drawing } from './frame.ts';
import { briefly, numberText } from './scales.ts';
import { coordinate, element, label, tooltip, widestOf } from './svg.ts';

const RADIUS = 130;
const CENTRE = { x: MARGIN + RADIUS + 10, y: RADIUS + 6 };
const LEGEND = CENTRE.x + RADIUS + 40;

function totalOf(slices: { value: number }[]): number {
  const sum = new DecimalSum();
  for (const { value } of slices) sum.add(value);
  return sum.dividedBy(1);
}

/** Largest first. Those for which there is no colour left share the last slice. */
function slicesOf({ labels, series: [series, second] }: ChartData) {
  if (second) throw new Error('A pie shows one series. Choose one column of values, or bars.');
  const slices = [...(series?.values ?? [])]
    .map(([place, value]) => ({ name: labelOf(labels[place] ?? null), value }))
    .sort((a, b) => b.value - a.value);
  const least = slices.at(-1);
  if (least && least.value < 0) {
    throw new Error(
      `The value for ${quoted(least.name)} is ${least.value}, and a pie has no negative slices. Choose bars, or filter such rows out first.`,
    );
  }
  if (slices.length <= LIMITS.chartSeries) return slices;
  const rest = slices.splice(LIMITS.chartSeries - 1);
  return [...slices, { name: `${numberText(rest.length)} others`, value: totalOf(rest) }];
}

/** A share of the way round, clockwise from the top. */
function rim(share: number): string {
  const angle = 2 * Math.PI * share;
  const [x, y] = [CENTRE.x + RADIUS * Math.sin(angle), CENTRE.y - RADIUS * Math.cos(angle)];
  return `${coordinate(x)} ${coordinate(y)}`;
}

/** In two arcs, since one that ends where it began draws nothing. */
function wedge(from: number, to: number): string {
  const arcs = [(from + to) / 2, to].map((share) => `A${RADIUS} ${RADIUS} 0 0 1 ${rim(share)}`);
  return `M${to - from < 1 ? `${CENTRE.x} ${CENTRE.y}L` : ''}${rim(from)}${arcs.join('')}Z`;
}

export function pieChart(data: ChartData): Drawing {
  const slices = slicesOf(data);
  const total = totalOf(slices);
  const briefText = briefly(slices.map(({ value }) => value));
  const valueWidth = widestOf(slices.map(({ value }) => briefText(value)));
  const widest = widestOf(slices.map(({ name }) => name));
  const room = Math.min(widest, WIDTH - MARGIN - LEGEND - valueWidth - 92);
  const valueEnd = LEGEND + room + valueWidth + 32;
  const top = CENTRE.y - ((slices.length - 1) * LINE_HEIGHT) / 2 + 4;
  let reached = 0;
  const parts = slices.flatMap(({ name, value }, index) => {
    const share = total > 0 ? value / total : 0;
    const percent = `${(share * 100).toFixed(1)}%`;
    const y = top + index * LINE_HEIGHT;
    return [
      element(
        'path',
        { d: wedge(reached, (reached += share)), fill: colourOf(index), ...GAP },
        tooltip(`${name}: ${numberText(value)} (${percent})`),
      ),
      swatch(LEGEND, y, index),
      label(name, room, { x: LEGEND + 16, y }),
      element('text', { x: valueEnd, y, 'text-anchor': 'end' }, briefText(value)),
      element('text', { x: valueEnd + 56, y, 'text-anchor': 'end', ...QUIET }, percent),
    ];
  });
  return { parts, height: 2 * CENTRE.y + 6 };
}
