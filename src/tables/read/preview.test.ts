import { expect, test } from 'vitest';
import { storeFile } from '../../blobs/file.ts';
import { tableContext } from '../testing/tables.ts';
import { sheetJs } from '../testing/workbooks.ts';
import { withFix } from './findings.ts';
import { previewTable } from './preview.ts';

async function preview(content, options = {}) {
  const { blobs } = tableContext();
  return previewTable(await storeFile(blobs, 'a.csv', Buffer.from(content)), options, blobs);
}

test('a preview tells what was detected', async () => {
  expect(await preview('Sales\n\nday;amount\n31.01.2026;2,5')).toMatchObject({
    findings: {
      format: 'csv',
      encoding: 'utf-8',
      separator: ';',
      headerLine: 3,
      columns: [
        { name: 'day', type: 'date' },
        { name: 'amount', type: 'number' },
      ],
    },
    rows: [['2026-01-31', 2.5]],
    isWhole: true,
  });
});

test('it reads only the start of a long file', async () => {
  const { rows, isWhole, problem } = await preview(`a,b\n${'1,2\n'.repeat(200_000)}bad`);
  expect([isWhole, problem, rows.length < 100_000]).toEqual([false, undefined, true]);
});

test('a workbook is previewed with its sheets', async () => {
  const { findings } = await preview(sheetJs({ A: [['x'], [1]], B: [['y'], [2]] }), { sheet: 2 });
  expect(findings.sheets.map(({ isRead }) => isRead)).toEqual([false, true]);
  expect(findings.columns).toEqual([{ name: 'y', type: 'number' }]);
});

test('what would fail a run comes with its fixes, and the columns are still told', async () => {
  const { problem, findings } = await preview('a;b\n1.234;x\n1;2;3');
  expect(problem.fixes).toEqual([{ label: 'Skip bad rows', input: { skipBadRows: true } }]);
  expect(findings.columns.map(({ name }) => name)).toEqual(['a', 'b']);
  expect((await preview('a\n1', { textColumns: ['b'] })).findings.columns).toHaveLength(1);
});

test('a fix keeps the types of other columns, and can take an input away', () => {
  const [a, b] = ['a', 'b'].map((field) => ({ field, type: 'text' }));
  const input = { types: [{ ...a, type: 'date' }], format: null };
  expect(withFix({ format: 'csv', types: [a, b] }, { input })).toEqual({
    types: [b, ...input.types],
  });
});
