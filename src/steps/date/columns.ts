import type { Json } from '../../flow/json.ts';
import type { Row } from '../../tables/batches.ts';
import { cellError, fieldReader } from '../../tables/fields.ts';
import { TableWriter } from '../../tables/table-writer.ts';
import { openTable, type TableContext, type TableValue } from '../../tables/table.ts';
import { quoted } from '../../tables/wording.ts';
import { about, between, dateConverter } from './calculate.ts';
import type { Conversion, Settings, Unit } from './inputs.ts';
import { DateFault, dateReader, type DateContext } from './reading.ts';
import { orderShown } from '../../tables/date-text.ts';

type Context = TableContext & DateContext;
type CellReader<T> = (row: Row, number: number) => T | null;
interface Job extends Settings {
  table: TableValue;
  skipBadDates?: boolean;
}

/** One day above 12 settles the order for its column. A row that disagrees then fails as no date. */
async function orderOf(table: TableValue, field: string, context: Context) {
  const { columns, batches } = openTable(table, context);
  const read = fieldReader(columns, field);
  for await (const batch of batches) {
    for (const cell of batch.map(read)) {
      const order = typeof cell === 'string' ? orderShown(cell) : undefined;
      if (!order) continue;
      const first = order === 'dmy' ? 'day' : 'month';
      context.log(`"${field}" has the ${first} first, as ${quoted(cell)} shows.`);
      return order;
    }
  }
  return undefined;
}

async function cellReader<T>(
  job: Job,
  field: string,
  context: Context,
  prepare: (inputFormat: string | undefined) => (value: Json) => T,
): Promise<CellReader<T>> {
  const work = prepare(job.inputFormat ?? (await orderOf(job.table, field, context)));
  const read = fieldReader(openTable(job.table, context).columns, field);
  return (row, number) => {
    const cell = read(row);
    try {
      return work(cell);
    } catch (error) {
      if (!(error instanceof DateFault)) throw error;
      const { message } = cellError(field, number, cell, error.message);
      // Leaving out what only lacks a setting would lose good dates.
      if (!job.skipBadDates || error.isAmbiguous) throw new Error(message, { cause: error });
      context.log(`Left empty: ${message}`);
      return null;
    }
  };
}

async function withColumn(table: TableValue, as: string, make: CellReader<Json>, context: Context) {
  const { columns, batches } = openTable(table, context);
  const at = columns.includes(as) ? columns.indexOf(as) : columns.length;
  const writer = new TableWriter(context.blobs);
  let number = 0;
  for await (const batch of batches) {
    await writer.add(
      batch.map((row) => {
        const cell = make(row, ++number);
        return Array.from({ length: Math.max(columns.length, at + 1) }, (_, index) =>
          index === at ? cell : (row[index] ?? null),
        );
      }),
    );
  }
  return writer.finish(columns.toSpliced(at, 1, as));
}

export async function convertColumn(
  job: Job & Conversion & { field: string; as?: string },
  context: Context,
) {
  const make = await cellReader(job, job.field, context, (inputFormat) =>
    dateConverter({ ...job, inputFormat }, context),
  );
  return withColumn(job.table, job.as || job.field, make, context);
}

export async function columnDifference(
  job: Job & { from: string; to: string; unit: Unit; exact?: boolean; as?: string },
  context: Context,
) {
  const { columns } = openTable(job.table, context);
  async function side(name: string) {
    if (columns.includes(name) || !/^(?:now|today)$|^\d/i.test(name)) {
      return cellReader(job, name, context, (inputFormat) =>
        dateReader({ ...job, inputFormat }, context),
      );
    }
    const inputFormat = /^\d{4}-/.test(name) ? undefined : job.inputFormat;
    const fixed = about(name, dateReader({ ...job, inputFormat }, context));
    return () => fixed;
  }
  const [from, to] = [await side(job.from), await side(job.to)];
  const make: CellReader<Json> = (row, number) => {
    const [start, end] = [from(row, number), to(row, number)];
    return start && end && between(start, end, job.unit, job.exact);
  };
  return withColumn(job.table, job.as || `${job.unit}s`, make, context);
}
