import { messageOf } from '../../flow/errors.ts';
import type { JsonObject } from '../../flow/json.ts';
import { fieldReader, noSuchColumn, requireDistinct } from '../fields.ts';
import type { Column } from './column.ts';
import { ReadProblem } from './findings.ts';
import type { ReadOptions } from './options.ts';

const orNull = <Item>(list: Item[]) => (list.length > 0 ? list : null);

/** Throws if an override names a column that is not there, or gives two columns one name. */
export function checkNames(columns: Column[], options: ReadOptions): void {
  if (columns.length === 0) return;
  const { textColumns = [], types = [], rename = [] } = options;
  const originals = columns.map(({ heading }) => heading.name);
  const missing = (error: unknown, advice: string, input: JsonObject) =>
    new ReadProblem(`${messageOf(error)} ${advice}`, [{ label: 'Do without it', input }]);

  const names = columns.map(({ name }) => name);
  // A file that has the new name already needs no renaming.
  const stale = rename.find(({ field, as }) => !originals.includes(field) && !names.includes(as));
  if (stale) {
    throw missing(noSuchColumn(originals, stale.field, 'file'), 'It is listed in "rename".', {
      rename: orNull(rename.filter((each) => each !== stale)),
    });
  }
  requireDistinct(names, 'Change "rename".');

  const known = new Set(columns.flatMap(({ aliases }) => aliases));
  const typed = types.map(({ field }) => field);
  for (const field of [...textColumns, ...typed].filter((each) => !known.has(each))) {
    try {
      fieldReader(names, field);
    } catch (error) {
      throw missing(error, 'If the file calls it otherwise, rename that column in this step.', {
        textColumns: orNull(textColumns.filter((each) => each !== field)),
        types: [{ field, type: null }],
      });
    }
    if (typed.includes(field)) {
      throw new Error(`"types" lists "${field}", which is a part of a column. List a whole one.`);
    }
  }
}
