import { z } from 'zod';
import { defineStep } from '../../engine/step-type.ts';
import { JOIN_KINDS } from '../../tables/choices.ts';
import { joinedColumns } from '../../tables/columns.ts';
import { textOf } from '../card-text.ts';
import { keyOnCard, namesIn, phrase } from './drafts.ts';
import { flagInput, ignoreCaseInput, keyInputs, tableInput, tableOutput } from './inputs.ts';

const SUFFIX = '_right';

export const joinStep = defineStep({
  name: '/table/join',
  title: 'Join tables',
  description: 'Adds to each row of one table the columns of its matches in another.',
  family: 'Tables',
  input: z.strictObject({
    left: tableInput.meta({ title: 'Left table' }),
    right: tableInput.meta({ title: 'Right table' }),
    ...keyInputs('right'),
    how: z
      .enum(JOIN_KINDS)
      .default('inner')
      .meta({
        title: 'Keep',
        labels: {
          inner: 'Rows that match (inner)',
          left: 'All left rows (left)',
          full: 'All rows of both (full)',
          anti: 'Left rows without a match (anti)',
        },
      }),
    ignoreCase: ignoreCaseInput,
    matchEmpty: flagInput('Match empty cells', 'Otherwise a key with an empty cell has no match.'),
    suffix: z.string().default(SUFFIX).meta({
      title: 'Suffix',
      description: 'Ends the name of a right column that the left table has too.',
      placeholder: SUFFIX,
      advanced: true,
    }),
  }),
  output: tableOutput('A row for each pair, in the order of the left table.'),
  initial: { on: [''], how: 'left' },
  wire: 'left',
  secondWire: 'right',
  columns({ on, rightOn, how, suffix = SUFFIX }, { of }) {
    const key = { on: namesIn(on), rightOn: namesIn(rightOn), suffix: textOf(suffix) };
    const added = how === 'anti' ? [] : joinedColumns(of('left'), of('right'), key);
    return [...of('left'), ...added.map(({ as }) => as)];
  },
  describe: (input) => phrase(`${textOf(input.how) || 'inner'} join on`, keyOnCard(input)),
  async run({ left, right, ...options }, context) {
    const { joinTables } = await import('../../tables/join.ts');
    return joinTables(left, right, options, context);
  },
});
