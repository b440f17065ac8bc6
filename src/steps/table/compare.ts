import { z } from 'zod';
import { defineStep } from '../../engine/step-type.ts';
import { own } from '../../flow/json.ts';
import { comparedColumns } from '../../tables/columns.ts';
import { keyOnCard, namesIn, phrase } from './drafts.ts';
import { columnsInput, ignoreCaseInput, keyInputs, tableInput, tableOutput } from './inputs.ts';

const part = (title: string) => tableOutput().meta({ title });

export const compareStep = defineStep({
  name: '/table/compare',
  title: 'Compare tables',
  description: 'Finds the rows that were added, removed or changed between two tables.',
  family: 'Tables',
  input: z.strictObject({
    left: tableInput.meta({ title: 'Old table' }),
    right: tableInput.meta({ title: 'New table' }),
    ...keyInputs('new'),
    ignore: columnsInput('Ignore', 'Columns whose changes do not count.'),
    tolerance: z.number().min(0).optional().meta({
      title: 'Tolerance',
      description: 'Numbers that differ by this much or less are the same.',
      placeholder: 'None',
    }),
    ignoreCase: ignoreCaseInput,
  }),
  output: z
    .object({
      differences: part('All differences'),
      added: part('Added rows'),
      removed: part('Removed rows'),
      changed: part('Changed cells'),
      changedRows: part('Changed rows'),
      duplicates: part('Duplicate keys'),
      unchanged: z.number(),
      addedColumns: z.array(z.string()),
      removedColumns: z.array(z.string()),
    })
    .meta({
      description:
        'The tables `differences`, `added`, `removed`, `changed`, `changedRows` and `duplicates`, the count `unchanged`, and the lists `addedColumns` and `removedColumns`.',
    }),
  initial: { on: [''] },
  wire: 'left',
  secondWire: 'right',
  payload: 'differences',
  columns: ({ on }, { of, part }) =>
    namesIn(own(comparedColumns(of('left'), of('right'), namesIn(on)), part)),
  describe: (input) => phrase('differences by', keyOnCard(input)),
  async run({ left, right, ...comparison }, context) {
    const { compareTables } = await import('../../tables/differences.ts');
    return compareTables(left, right, comparison, context);
  },
});
