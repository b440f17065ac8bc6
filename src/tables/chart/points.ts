import type { Json } from '../../flow/json.ts';
import type { ZoneClock } from '../../flow/zone-clock.ts';
import { isoTimeOf } from '../iso-time.ts';
import { asNumber } from '../numbers.ts';
import { quoted } from '../wording.ts';
import { axesOf, labelScale } from './axes.ts';
import { labelOf, type ChartData, type ChartOptions } from './data.ts';
import { colourOf, type Drawing } from './frame.ts';
import { extentOf, numberScale, numberText, timeScale } from './scales.ts';
import { coordinate, element, tooltip } from './svg.ts';

/** A line with more points than this has no dot on each. */
const MOST_DOTS = 60;

const allOf = (values: (number | undefined)[]) =>
  values.every((value) => value !== undefined && Math.abs(value) <= 1e300)
    ? (values as number[])
    : undefined;

/** Where each label stands: by size if all are numbers, by time if all are dates or months. */
function measured(labels: Json[], clock: ZoneClock) {
  const numbers = allOf(labels.map(asNumber));
  if (numbers) return { positions: numbers, scale: numberScale(numbers, 10) };
  const areMonths = labels.every((cell) => /^\d{4}-\d\d$/.test(labelOf(cell)));
  const times = allOf(
    labels.map((cell) => {
      const read = isoTimeOf(areMonths ? `${labelOf(cell)}-01` : cell);
      return read?.isZoned ? clock.wallAt(read.time) : read?.time;
    }),
  );
  return times && { positions: times, scale: timeScale(times, areMonths) };
}

function noPlaceFor(labels: Json[], field: string): Error {
  const stray = labels.find((cell) => asNumber(cell) === undefined && !isoTimeOf(cell));
  return new Error(
    `The column "${field}" holds ${quoted(stray ?? labels[0] ?? null)}, but a scatter plot needs all numbers or all dates across. Choose another column, or a bar chart.`,
  );
}

/** A line chart or a scatter plot. */
export function pointChart(
  { labels, series }: ChartData,
  options: ChartOptions,
  clock: ZoneClock,
): Drawing {
  const isLine = options.type === 'line';
  const found = measured(labels, clock);
  if (!found && !isLine) throw noPlaceFor(labels, options.x);
  const { positions, scale } = found ?? {
    positions: labels.map((_, place) => place),
    scale: labelScale(labels.map(labelOf)),
  };
  const values = series.flatMap((each) => [...each.values.values()]);
  const [least, most] = extentOf(values);
  // An axis that would stop a little short of zero is read as if it began there.
  const up = numberScale(least > 0 && least < most / 2 ? [0, ...values] : values);
  const [only, other] = options.y;
  const titles = { x: options.x, y: other === undefined ? only : undefined };
  const { x, y, parts, height } = axesOf(scale, up, titles);
  const places = positions.map((position, place) => ({ position, place }));
  if (isLine) places.sort((a, b) => a.position - b.position);

  const marks = series.map(({ name, values: byPlace }, index) => {
    // Series from one column seldom share their places, so only an empty cell breaks a line.
    const own = options.series ? places.filter(({ place }) => byPlace.has(place)) : places;
    const has = (at: number) => byPlace.has(own[at]?.place ?? -1);
    let path = '';
    const dots = own.map(({ position, place }, at) => {
      const value = byPlace.get(place);
      if (value === undefined) return undefined;
      const [cx, cy] = [x(position), y(value)];
      path += `${has(at - 1) ? 'L' : 'M'}${coordinate(cx)} ${coordinate(cy)}`;
      if (isLine && own.length > MOST_DOTS && (has(at - 1) || has(at + 1))) return undefined;
      const tip = `${labelOf(labels[place] ?? null)}, ${name}: ${numberText(value)}`;
      return element('circle', { cx, cy, r: values.length > 1000 ? 2 : 3 }, tooltip(tip));
    });
    const colour = colourOf(index);
    const pen = { stroke: colour, 'stroke-width': own.length > 500 ? 1 : 2 };
    return element(
      'g',
      { fill: colour, 'fill-opacity': isLine ? undefined : 0.7 },
      isLine && element('path', { d: path, fill: 'none', ...pen, 'stroke-linejoin': 'round' }),
      dots,
    );
  });
  return { height, parts: [...parts, ...marks] };
}
