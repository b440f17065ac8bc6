import { afterEach, expect, test, vi } from 'vitest';
import { LIMITS } from '../limits.ts';
import { read } from '../testing/tables.ts';
import { rawWorkbook, sheetJs } from '../testing/workbooks.ts';

const limits = { ...LIMITS };
afterEach(() => {
  Object.assign(LIMITS, limits);
  vi.unstubAllEnvs();
});

const formatted = async (v, z, change?) =>
  (await read(sheetJs({ S: [['v'], [{ t: 'n', v, z }]] }, change))).rows[0].v;

const text = (value) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
const raw = async (cell, more?) =>
  read(
    await rawWorkbook(
      `<row>${text('id')}${text('v')}</row><row><c><v>1</v></c>${cell}</row>`,
      more,
    ),
  );

test.each(['UTC', 'Pacific/Kiritimati', 'America/Los_Angeles', 'Asia/Kathmandu'])(
  'a date cell holding 46205 is 2026-07-02 in %s',
  async (zone) => {
    vi.stubEnv('TZ', zone);
    expect(await formatted(46205, 'm/d/yy')).toBe('2026-07-02');
  },
);

test.each([
  [46205, '[$-407]d\\. mmmm yyyy;@', '2026-07-02'],
  [46205, 'mmm-yy', '2026-07-02'],
  [46205.604166666664, 'm/d/yy h:mm', '2026-07-02 14:30:00'],
  [46205.5, 'yyyy-mm-dd', '2026-07-02 12:00:00'],
  [46205.99999999, 'dd/mm/yyyy hh:mm', '2026-07-03 00:00:00'],
  [59, 'yyyy-mm-dd', '1900-02-28'],
  [0.75, 'h:mm AM/PM', '18:00:00'],
  [0.000715277777777778, 'mm:ss.0', '00:01:01.800'],
  [1.5, '[h]:mm:ss', '36:00:00'],
  [501, '00000', '00501'],
  [12345678, '000\\-00\\-0000', '012-34-5678'],
  [0.125, '0.0%', 0.125],
  [-30, '#,##0.00 "days";[Red]\\(#,##0.00\\)', -30],
  [5, '_-* #,##0\\ [$USD]_-', 5],
  [5, 'General" d"', 5],
  [12345, '0.00E+00', 12345],
  [0.1 + 0.2, 'General', 0.3],
  [1 / 3, 'General', 1 / 3],
  [123456789012345, 'General', 123456789012345],
])('%d in the format %s is %j', async (value, format, expected) => {
  expect(await formatted(value, format)).toBe(expected);
});

test('a workbook may count its days from 1904', async () => {
  const from1904 = (book) => (book.Workbook = { WBProps: { date1904: true } });
  expect(await formatted(46205 - 1462, 'm/d/yy', from1904)).toBe('2026-07-02');
});

test.each([
  ['<c t="s"><v>1</v></c>', 'bold and plain'],
  [text('a_x000D_\nb _x005F_x0041_ &amp;'), 'a\r\nb _x0041_ &'],
  [text('007'), '007'],
  [text('31.01.2026'), '2026-01-31'],
  ['<c t="b"><v>0</v></c>', false],
  ['<c><f>A2*2</f><v>2</v></c>', 2],
  ['<c t="str"><f>"x"</f><v>x</v></c>', 'x'],
  ['<c t="d"><v>2026-07-02T14:30:00Z</v></c>', '2026-07-02 14:30:00'],
  ['<c t="d"><v>2026-07-02T00:00:00</v></c>', '2026-07-02'],
  ['<c r="B2" s="0"/>', null],
])('the cell %s is %j', async (cell, value) => {
  const strings =
    '<si><t/></si><si><r><rPr><b/></rPr><t>bold</t></r> <r><t> and plain</t></r><rPh><t>aid</t></rPh></si>';
  expect((await raw(cell, { strings })).rows).toEqual([{ id: 1, v: value }]);
});

test.each([
  ['<c t="e"><f>1/0</f><v>#DIV/0!</v></c>', '#DIV/0!', 'holds the error #DIV/0!'],
  ['<c><f>A2</f><v/></c>', null, 'has a formula whose result was never saved'],
  ['<c><f>A2</f><v>0</v></c>', null, 'has a formula whose result was never saved'],
  ['<c><v>9007199254740993</v></c>', '9007199254740993', 'holds "9007199254740993"'],
  ['<c><v>4.11111111111111E+15</v></c>', '4111111111111110', 'holds "4111111111111110"'],
])('the cell %s is %j, with a warning', async (cell, value, warning) => {
  const { rows, log } = await raw(cell, { settings: '<calcPr fullCalcOnLoad="1"/>' });
  expect(rows[0].v).toBe(value);
  expect(log).toContain(`Warning: Cell B2 of sheet "S" ${warning}`);
});

test('text is a number only among real numbers', async () => {
  const { rows } = await read(
    sheetJs({
      S: [
        ['a', 'b', 'c'],
        [1, '1', 1],
        ['2,5', '2', '02'],
      ],
    }),
  );
  expect(rows).toEqual([
    { a: 1, b: '1', c: 1 },
    { a: 2.5, b: '2', c: '02' },
  ]);
});

test('shared texts beyond those kept ready are found, up to a limit', async () => {
  const strings = Array.from(
    { length: 24_000 },
    (_, at) => `<si><t>é${'.'.repeat(45)}${at}</t></si>`,
  ).join('');
  const cell = '<c t="s"><v>23999</v></c>';
  expect((await raw(cell, { strings })).rows[0].v).toBe(`é${'.'.repeat(45)}23999`);
  LIMITS.sharedStringBytes = 1000;
  await expect(raw(cell, { strings: strings.slice(0, 100_000) })).rejects.toThrow(
    'of different texts',
  );
});

test.each([
  ['<c t="s"><v>7</v></c>', 'a cell refers to a text that it lacks'],
  ['<c r="ZZZZ2"><v>1</v></c>', 'has a cell outside the sheet'],
  ['<c><v>1</c>', 'is not well-formed XML'],
  ['<a>'.repeat(200), 'nests elements more than 100 deep'],
])('damage of kind %# is refused', async (cell, message) => {
  await expect(raw(cell)).rejects.toThrow(message);
});
