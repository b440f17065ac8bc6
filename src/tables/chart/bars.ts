import { axesOf, gridLine, labelScale } from './axes.ts';
import { isSequence, labelOf, type ChartData, type ChartOptions } from './data.ts';
import { colourOf, MARGIN, QUIET, WIDTH, type Drawing } from './frame.ts';
import { along, briefly, numberScale, numberText, type Scale } from './scales.ts';
import { element, label, tooltip, widestOf, widthOf } from './svg.ts';

/** `start` and `end` run along the labels, where each is 1 wide, and `from` and `to` along the values. */
interface Bar {
  start: number;
  end: number;
  from: number;
  to: number;
  colour: string | undefined;
  tip: string;
  /** Left out in a stack, where there is no room for it. */
  text?: string;
}

const FILLED = 0.72;
const LONGEST_LABEL = 240;

function barsOf({ labels, series }: ChartData, isStacked: boolean): Bar[] {
  const thickness = Math.min(FILLED / (isStacked ? 1 : series.length), labels.length / 6);
  const briefText = briefly(series.flatMap(({ values }) => [...values.values()]));
  return labels.flatMap((cell, place) => {
    const reached = { up: 0, down: 0 };
    return series.flatMap(({ name, values }, index) => {
      const value = values.get(place);
      if (value === undefined) return [];
      const side = value < 0 ? 'down' : 'up';
      const from = isStacked ? reached[side] : 0;
      reached[side] = from + value;
      const start = place + thickness * (isStacked ? -0.5 : index - series.length / 2);
      return {
        start,
        end: start + thickness,
        from,
        to: from + value,
        colour: colourOf(index),
        tip: `${labelOf(cell)}, ${name}: ${numberText(value)}`,
        text: isStacked ? undefined : briefText(value),
      };
    });
  });
}

function box({ colour, tip }: Bar, [x1, x2]: [number, number], [y1, y2]: [number, number]) {
  const size = { width: Math.abs(x2 - x1), height: Math.abs(y2 - y1) };
  const corner = { x: Math.min(x1, x2), y: Math.min(y1, y2) };
  return element('rect', { ...corner, ...size, fill: colour }, tooltip(tip));
}

function upright(bars: Bar[], labels: string[], scale: Scale, title: string): Drawing {
  const { x, y, parts, height } = axesOf(labelScale(labels), scale, { x: title });
  const haveRoom = bars.every(
    ({ start, end, text = '' }) => widthOf(text) <= x(end) - x(start) + 6,
  );
  const texts = bars.map(({ start, end, to, text }) => {
    // Beside the zero line, a falling bar's value cannot run into the labels.
    const place = { x: x((start + end) / 2), y: y(Math.max(to, 0)) - 4 };
    return haveRoom && text !== undefined && element('text', place, text);
  });
  return {
    height,
    parts: [
      ...parts,
      ...bars.map((bar) => box(bar, [x(bar.start), x(bar.end)], [y(bar.from), y(bar.to)])),
      element('g', { 'text-anchor': 'middle', 'font-size': 11 }, texts),
    ],
  };
}

function lying(bars: Bar[], labels: string[], scale: Scale, abreast: number): Drawing {
  const bottom = labels.length * Math.max(26, (abreast * 13) / FILLED);
  const room = Math.min(widestOf(labels), LONGEST_LABEL);
  const spare = Math.max(24, widestOf(bars.map(({ text = '' }) => text)));
  const x = along(scale, MARGIN + room + 10, WIDTH - MARGIN - spare);
  const y = along(labelScale(labels), 0, bottom);
  const pitch = (x(scale.high) - x(scale.low)) / (scale.ticks.length - 1);
  const every = Math.ceil((widestOf(scale.ticks.map(({ text }) => text)) + 8) / pitch);
  const ticks = scale.ticks.filter((_, at) => at % every === 0);
  return {
    height: bottom + 24,
    parts: [
      ...scale.ticks.map(({ value }) =>
        gridLine(value, { x1: x(value), x2: x(value), y1: 0, y2: bottom }),
      ),
      element(
        'g',
        { ...QUIET, 'text-anchor': 'middle' },
        ticks.map(({ value, text }) => element('text', { x: x(value), y: bottom + 16 }, text)),
        labels.map((text, place) =>
          label(text, room, { x: MARGIN + room, y: y(place) + 4, 'text-anchor': 'end' }),
        ),
      ),
      ...bars.map((bar) => box(bar, [x(bar.from), x(bar.to)], [y(bar.start), y(bar.end)])),
      element(
        'g',
        { 'font-size': 11 },
        bars.map(({ start, end, to, text }) => {
          const place = { x: x(Math.max(to, 0)) + 4, y: y((start + end) / 2) + 4 };
          return text !== undefined && element('text', place, text);
        }),
      ),
    ],
  };
}

/** Bars start at zero. They lie on their side where their labels are words that would not fit below. */
export function barChart(data: ChartData, { x, stacked }: ChartOptions): Drawing {
  const isStacked = stacked === true && data.series.length > 1;
  const bars = barsOf(data, isStacked);
  const scale = numberScale([0, ...bars.map(({ to }) => to)]);
  const labels = data.labels.map(labelOf);
  const fitBelow = (widestOf(labels) + 8) * labels.length <= WIDTH - 120;
  return fitBelow || isSequence(data.labels)
    ? upright(bars, labels, scale, x)
    : lying(bars, labels, scale, isStacked ? 1 : data.series.length);
}
