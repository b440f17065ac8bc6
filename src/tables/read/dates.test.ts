import fc from 'fast-check';
import { expect, test } from 'vitest';
import { read } from '../testing/tables.ts';

async function column(cells: string, options = {}, name = 'v') {
  const lines = cells.split('|').map((cell, index) => `${index};${cell}`);
  const { rows, log } = await read([`n;${name}`, ...lines].join('\n'), options);
  return { cells: rows.map((row) => row[name]).join('|'), log };
}

test.each([
  '31.01.2026|3.2.2026',
  '31/01/2026|03/02/2026',
  '1/31/2026|2/3/2026',
  '1/31/26|2/3/26',
  '31-01-2026|03-02-2026',
  '2026/01/31|2026/2/3',
  '31-Jan-2026|03-FEB-26',
  'Jan 31, 2026|Tuesday, February 3rd, 2026',
  '31. Januar 2026|3 févr. 2026',
  '2026年1月31日|2026-02-03',
])('the dates %s read as ISO', async (cells) => {
  expect((await column(cells)).cells).toBe('2026-01-31|2026-02-03');
});

test.each([
  ['1/31/2026 12:05 AM|1/31/2026 2:05:09 pm', '2026-01-31 00:05:00|2026-01-31 14:05:09'],
  ['29.03.2026 02:30', '2026-03-29 02:30:00'],
  ['Sat, 31 Jan 2026 14:05:00 +0100', '2026-01-31 14:05:00+01:00'],
  ['01.02.2026|n/a|', '2026-02-01|n/a|'],
  ['31/12/49|31/12/50', '2049-12-31|1950-12-31'],
])('%s reads as %s', async (cells, iso) => {
  expect((await column(cells)).cells).toBe(iso);
});

test.each([
  ['v', '2023-06-15 20:20:00'],
  ['v', '1.10.12|2.11.13'],
  ['v', '20-01-15|30-11-12'],
  ['v', '2024.1.2'],
  ['v', '10.0.2019|10.1.2020'],
  ['v', '31/01/2026|31/02/2026'],
  ['v', '31/01/2026|01/31/2026'],
  ['v', '1/2|3/4'],
  ['appVersion', '10.1.2020'],
  ['order_no', '2026/01/31'],
])('in a column %s, %s stays as written', async (name, cells) => {
  expect((await column(cells, {}, name)).cells).toBe(cells);
});

test('a date that could be a version is a date under a name that says so', async () => {
  expect((await column('31.01.26', {}, 'Buchungsdatum')).cells).toBe('2026-01-31');
});

test('a column that reads two ways stays text, with a warning, until the order is chosen', async () => {
  const { cells, log } = await column('05/05/2026|01/02/2026');
  expect(cells).toBe('05/05/2026|01/02/2026');
  expect(log).toContain(
    'Warning: Column "v" stays text, since "01/02/2026" on line 3 could be 2026-02-01 or 2026-01-02. Set "dateOrder" to dmy or mdy.',
  );
  expect((await column('01/02/2026', { dateOrder: 'mdy' })).cells).toBe('2026-01-02');
  expect((await column('26/01/31', { dateOrder: 'ymd' })).cells).toBe('2026-01-31');
  expect((await column('31.01.2026', { textColumns: ['v'] })).cells).toBe('31.01.2026');
});

test('serial numbers under the name of a date stay numbers, with a warning', async () => {
  const { cells, log } = await column('46205', {}, 'due_date');
  expect([cells, log]).toEqual(['46205', expect.stringContaining("may be a spreadsheet's dates")]);
});

test('another column, or a last cell after many, settles the order', async () => {
  expect((await read('a,b\n01/02/2026,01/31/2026')).rows[0].a).toBe('2026-01-02');
  const { rows } = await read(`a\n${'01/02/2026\n'.repeat(7000)}13/02/2026`);
  expect(rows[0].a).toBe('2026-02-01');
});

test('dates in any order are read rightly or left alone, and never misread', async () => {
  const day = fc.date({
    min: new Date('1950-01-01'),
    max: new Date('2049-12-31'),
    noInvalidDate: true,
  });
  const spelling = fc.constantFrom(
    'D/M/Y',
    'M/D/Y',
    'D.M.Y',
    'D-M-Y',
    'M-D-y',
    'y-M-D',
    'M/D/y',
    'Y/M/D',
  );
  await fc.assert(
    fc.asyncProperty(fc.array(day, { minLength: 1 }), spelling, async (days, pattern) => {
      const iso = days.map((each) => each.toISOString().slice(0, 10));
      const spelt = iso.map((text) => {
        const [Y, M, D] = text.split('-');
        return pattern.replace(/\w/g, (part) => ({ Y, M, D, y: Y.slice(2) })[part]);
      });
      const { cells, log } = await column(spelt.join('|'), {}, 'date');
      expect(cells).toBe((log.includes('stays text') ? spelt : iso).join('|'));
    }),
    { seed: 3, numRuns: 300 },
  );
});
