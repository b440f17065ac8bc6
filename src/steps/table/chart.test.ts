import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { numberScale, timeScale } from '../../tables/chart/scales.ts';
import { CHART_TYPES } from '../../tables/choices.ts';
import { numbered } from '../../tables/testing/tables.ts';
import { workbench } from './testing/workbench.ts';

/** The file, and its elements as a strict XML parser reads them. */
async function chart(input) {
  const { run, context } = workbench();
  const file = await run('chart', { x: 'x', y: ['y'], ...input });
  const elements = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => elements.push({ name, text: '', ...attributes }));
  parser.on('text', (text) => (elements.at(-1).text += text.trim()));
  parser.write(new TextDecoder().decode(await context.blobs.bytes(file.blob))).close();
  const all = (name) => elements.filter((element) => element.name === name);
  return { file, elements, all, texts: (name) => all(name).map(({ text }) => text) };
}

const points = (...pairs) => pairs.map(([x, y, s]) => ({ x, y, s }));
const bars = ({ all }) => all('rect').filter((rect) => !rect.class && !rect.rx);

test('bars are as long as their values, which are summed by label', async () => {
  const drawn = await chart({ table: points(['a', 0.1], ['b', 0.6], ['a', 0.2]), name: 'sales' });
  expect(drawn.file).toMatchObject({ name: 'sales.svg', mediaType: 'image/svg+xml' });
  expect(drawn.texts('title')).toEqual(['y by x', 'a, y: 0.3', 'b, y: 0.6']);
  const [a, b] = bars(drawn);
  expect(b.height / a.height).toBeCloseTo(2);
});

test('months are put in order when their rows are added up, and otherwise left as given', async () => {
  const table = points(['2026-02', 1], ['2026-01', 2]);
  expect((await chart({ table })).texts('title')[1]).toBe('2026-02, y: 1');
  expect((await chart({ table: [...table, ...table] })).texts('title')[1]).toBe('2026-01, y: 4');
});

test('series get a legend, and stack on request', async () => {
  const table = points(['a', 1, 'east'], ['a', 3, 'west']);
  const drawn = await chart({ table, series: 's', stacked: true });
  expect(drawn.texts('text')).toEqual(expect.arrayContaining(['east', 'west']));
  const [east, west] = bars(drawn);
  expect([west.x, Number(west.y) + Number(west.height)]).toEqual([east.x, Number(east.y)]);
});

test('long labels turn the bars on their side, and are cut with the whole as a tooltip', async () => {
  const long = 'A very long name '.repeat(8).trim();
  const drawn = await chart({ table: points([long, 1], ['b', 2]) });
  expect(bars(drawn)[1].width / bars(drawn)[0].width).toBeCloseTo(2);
  expect(drawn.texts('text')).toContainEqual(expect.stringMatching(/^A very.*…$/));
  expect(drawn.texts('title')).toContain(long);
});

test('a line places dates by time, and breaks at an empty cell', async () => {
  const table = points(
    ['2026-01-11', 1],
    ['2026-01-01', 2],
    ['2026-01-02', 3],
    ['2026-01-05', null],
  );
  const { all } = await chart({ table, type: 'line' });
  const [first, second, last] = all('circle').map(({ cx }) => Number(cx));
  expect((last - first) / (second - first)).toBeCloseTo(10, 1);
  expect(all('path')[0].d.replace(/[^ML]/g, '')).toBe('MLM');
});

test('a pie gathers its smallest slices, and without values counts rows', async () => {
  const { texts } = await chart({ table: numbered(20), type: 'pie', x: 'id', y: [] });
  expect(texts('title').at(-1)).toBe('9 others: 9 (45.0%)');
});

test.each([
  [{ table: points(['a', '$5']) }, 'Row 1 of column "y" holds "$5"'],
  [{ table: points(['a', -1]), type: 'pie' }, 'no negative slices'],
  [{ table: points(['a', 1]), type: 'scatter' }, 'holds "a", but a scatter plot needs'],
  [{ table: numbered(201), x: 'id', y: [] }, 'more than 200 labels'],
  [{ table: numbered(13), x: 'note', y: [], series: 'id' }, 'more than 12 series'],
  [{ table: numbered(20_001), x: 'id', y: ['id'], type: 'line' }, 'more than 20,000 points'],
])('what cannot be drawn is refused (%#)', async (input, message) => {
  await expect(chart(input)).rejects.toThrow(message);
});

test.each([
  [[0, 97], '0 20 40 60 80 100'],
  [[0, 0.3], '0 0.05 0.1 0.15 0.2 0.25 0.3'],
  [[0, 2], '0 1 2'],
  [[-1500, 2500], '-2,000 -1,000 0 1,000 2,000 3,000'],
  [[0, 2.4e6], '0 0.5M 1M 1.5M 2M 2.5M'],
  [[2020, 2023], '2020 2021 2022 2023'],
  [['2026-01-15', '2026-05-15'], '2026-02 2026-03 2026-04 2026-05'],
  [['2026-01-01', '2026-01-20'], '2026-01-05 2026-01-12 2026-01-19'],
  [['2026-01-01T22:00Z', '2026-01-02T01:45Z'], '2026-01-01 22:00 23:00 2026-01-02 01:00'],
])('the ticks for %j are %s', (ends, expected) => {
  const scale = typeof ends[0] === 'string' ? timeScale(ends.map(Date.parse)) : numberScale(ends);
  expect(scale.ticks.map(({ text }) => text).join(' ')).toBe(expected);
});

test('any labels stay text, and any numbers land inside the picture', async () => {
  const text = fc.oneof(fc.string({ unit: 'binary' }), fc.constant('</text><script>"&\0\ud800'));
  const number = fc.oneof(fc.nat(9), fc.double({ min: -1e300, max: 1e300, noNaN: true }));
  const rows = fc.array(fc.tuple(text, number, number), { maxLength: 8 });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...CHART_TYPES), rows, text, async (type, rows, title) => {
      const table = rows.map(([label, x, y]) => ({
        x: type === 'scatter' ? x : label,
        y: type === 'pie' ? Math.abs(y) : y,
        s: type === 'pie' ? 1 : label,
      }));
      const { elements } = await chart({ table, type, title, series: 's' });
      for (const { name, x = 0, y = 0, cx = 0, cy = 0, d = '' } of elements) {
        expect(name).toMatch(/^(svg|title|desc|style|g|rect|text|line|path|circle)$/);
        expect([x, cx].every((at) => at >= 0 && at <= 760)).toBe(true);
        expect([y, cy].every((at) => at >= 0 && at <= Number(elements[0].height))).toBe(true);
        expect(d).not.toMatch(/NaN|Infinity/);
      }
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 60) },
  );
});
