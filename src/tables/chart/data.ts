import type { Json } from '../../flow/json.ts';
import type { ChartType } from '../choices.ts';
import { asText, isEmpty } from '../compare.ts';
import { DecimalSum } from '../decimal-sum.ts';
import { cellError, fieldReader } from '../fields.ts';
import { LIMITS } from '../limits.ts';
import { asNumber } from '../numbers.ts';
import { inSortOrder } from '../sort-order.ts';
import { openTable, type TableContext, type TableValue } from '../table.ts';
import { counted } from '../wording.ts';

export interface ChartOptions {
  type: ChartType;
  x: string;
  /** Without any, rows are counted. */
  y: string[];
  /** A column with the name of the series that each row belongs to. */
  series?: string;
  title?: string;
  stacked?: boolean;
}

interface Series {
  name: string;
  /** By place in `labels`. A place without a value is a gap. */
  values: Map<number, number>;
}

export interface ChartData {
  /** The cells of `x`: each once, or in a scatter plot once for each row. */
  labels: Json[];
  series: Series[];
}

/** Beyond this, the distance between two values is no longer a number. */
const LARGEST = 1e300;

export const labelOf = (cell: Json) => (isEmpty(cell) ? '(empty)' : asText(cell));

/** Numbers, dates and times, which are read from left to right. */
export const isSequence = (labels: Json[]) =>
  labels.every((cell) => isEmpty(cell) || /^[\d.:TZ -]+$/.test(asText(cell)));

function tooMany(what: string, advice = 'Filter or group the table first.'): Error {
  return new Error(`The chart would have more than ${what}, which is the limit. ${advice}`);
}

/** Gathers what is drawn. Rows with the same label and series are summed, except in a scatter plot. */
export async function chartData(
  table: TableValue,
  { type, x, y, series }: ChartOptions,
  context: TableContext,
): Promise<ChartData> {
  const { columns, batches } = openTable(table, context);
  const readLabel = fieldReader(columns, x);
  const readSeries = series ? fieldReader(columns, series) : undefined;
  const measures = [...new Set(y)].map((field) => ({ field, read: fieldReader(columns, field) }));
  if (measures.length === 0) measures.push({ field: 'rows', read: () => 1 });
  const labels: Json[] = [];
  const places = new Map<string, number>();
  const sums = new Map<string, Map<number, DecimalSum>>();
  const count = { rows: 0, points: 0, summed: 0, empty: 0 };

  function textIn(field: string, cell: Json): string {
    const text = labelOf(cell);
    if (text.length <= LIMITS.labelCharacters) return text;
    const problem = `is too long for a label. The limit is ${counted(LIMITS.labelCharacters, 'character')}.`;
    throw cellError(field, count.rows, cell, problem);
  }

  function placeOf(cell: Json): number {
    const text = textIn(x, cell);
    const place = (type === 'scatter' ? undefined : places.get(text)) ?? labels.push(cell) - 1;
    places.set(text, place);
    if (type === 'bar' && labels.length > LIMITS.chartBars) {
      const advice = 'Group the table, or sort it and take the first rows.';
      throw tooMany(`${counted(LIMITS.chartBars, 'label')} for bars`, advice);
    }
    if (labels.length > LIMITS.chartPoints) throw tooMany(counted(LIMITS.chartPoints, 'point'));
    return place;
  }

  function add(name: string, place: number, value: number): void {
    const ofSeries = sums.get(name) ?? new Map<number, DecimalSum>();
    if (sums.set(name, ofSeries).size > LIMITS.chartSeries) {
      throw tooMany(`${LIMITS.chartSeries} series`);
    }
    const sum = ofSeries.get(place) ?? new DecimalSum();
    if (ofSeries.has(place)) count.summed++;
    else if (++count.points > LIMITS.chartPoints)
      throw tooMany(counted(LIMITS.chartPoints, 'point'));
    ofSeries.set(place, sum);
    sum.add(value);
  }

  for await (const batch of batches) {
    for (const row of batch) {
      count.rows++;
      const label = readLabel(row);
      if (isEmpty(label) && (type === 'line' || type === 'scatter')) {
        count.empty++;
        continue;
      }
      const place = placeOf(label);
      const group = readSeries && textIn(series ?? '', readSeries(row));
      for (const { field, read } of measures) {
        const cell = read(row);
        if (isEmpty(cell)) continue;
        const value = asNumber(cell);
        if (value === undefined || Math.abs(value) > LARGEST) {
          const problem = 'is not a number to draw. Correct it, or filter such rows out first.';
          throw cellError(field, count.rows, cell, problem);
        }
        add(group && measures.length > 1 ? `${group}: ${field}` : (group ?? field), place, value);
      }
    }
  }

  if (count.summed > 0 && y.length > 0) context.log(`Rows with the same "${x}" were added up.`);
  if (count.empty > 0) context.log(`Left out ${counted(count.empty, 'row')} with an empty "${x}".`);
  // Rows that had to be added up were not put in an order for the chart.
  const ordered = count.summed > 0 && isSequence(labels) ? labels.toSorted(inSortOrder) : labels;
  const moved = new Map(ordered.map((cell, place) => [cell, place]));
  const placeNow = (place: number) =>
    ordered === labels ? place : (moved.get(labels[place] ?? null) ?? place);
  return {
    labels: ordered,
    series: [...sums].map(([name, values]) => ({
      name,
      values: new Map([...values].map(([place, sum]) => [placeNow(place), sum.dividedBy(1)])),
    })),
  };
}
