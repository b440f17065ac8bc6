import { ZoneClock } from '../../flow/zone-clock.ts';
import type { TableContext, TableValue } from '../table.ts';
import { counted } from '../wording.ts';
import { barChart } from './bars.ts';
import { chartData, type ChartOptions } from './data.ts';
import { framed, QUIET, WIDTH, type Drawing } from './frame.ts';
import { pieChart } from './pie.ts';
import { pointChart } from './points.ts';
import { element } from './svg.ts';

const NOTHING: Drawing = {
  height: 120,
  parts: [
    element(
      'text',
      { x: WIDTH / 2, y: 56, 'text-anchor': 'middle', ...QUIET },
      'No values to show',
    ),
  ],
};

const DRAW = { bar: barChart, pie: pieChart, line: pointChart, scatter: pointChart };

/** Draws a table as the text of an SVG file. */
export async function drawChart(
  table: TableValue,
  options: ChartOptions,
  context: TableContext & { timeZone?: string },
): Promise<string> {
  const { type, x, y, series } = options;
  const data = await chartData(table, options, context);
  const subject = `${y.join(', ') || 'Rows'} by ${x}${series ? ` and ${series}` : ''}`;
  const points = data.series.reduce((sum, { values }) => sum + values.size, 0);
  const hasLegend = type !== 'pie' && (Boolean(series) || y.length > 1);
  return framed(
    options.title || subject,
    hasLegend ? data.series.map(({ name }) => name) : [],
    `A ${type} chart of ${counted(points, 'value')}: ${subject}.`,
    points === 0 ? NOTHING : DRAW[type](data, options, ZoneClock.of(context.timeZone)),
  );
}
