import { expect, it } from 'vitest';
import { control, flowOf, World } from '../../engine/testing/world.ts';
import { code } from '../code/code.ts';
import { inProcessSandbox } from './testing/in-process.ts';

const sandbox = inProcessSandbox();
const call = { runId: 'run', signal: new AbortController().signal };
const inWarsaw = (source) =>
  sandbox.run({ kind: 'expression', source, data: {}, timeZone: 'Europe/Warsaw' }, call);
const AUTUMN = "new Date('2026-10-06T10:00Z')";

it.each([
  [`${AUTUMN}.getHours()`, 12],
  [`${AUTUMN}.getTimezoneOffset()`, -120],
  [`String(${AUTUMN})`, 'Tue Oct 06 2026 12:00:00 GMT+0200'],
  [`new Date(String(${AUTUMN}))`, '2026-10-06T10:00:00.000Z'],
  [`${AUTUMN}.toLocaleString()`, '10/6/2026, 12:00:00 PM'],
  [`${AUTUMN}.toLocaleDateString('de', { dateStyle: 'long' })`, '6. Oktober 2026'],
  [`${AUTUMN}.toLocaleTimeString('en-GB', { timeZone: 'Asia/Tokyo' })`, '19:00:00'],
  [`new Date(${AUTUMN}.setMonth(11))`, '2026-12-06T11:00:00.000Z'],
  ['new Date(2026, 2, 29, 1, 30)', '2026-03-29T00:30:00.000Z'],
  ['new Date(2026, 2, 29, 2, 30)', '2026-03-29T01:30:00.000Z'],
  ['new Date(2026, 9, 25, 2, 30)', '2026-10-25T00:30:00.000Z'],
  ["new Date('2026-10-06T12:00')", '2026-10-06T10:00:00.000Z'],
  ["new Date('2026-10-06 12:00:00')", '2026-10-06T10:00:00.000Z'],
  ["new Date('October 6, 2026')", '2026-10-05T22:00:00.000Z'],
  ["new Date('2026-10-06')", '2026-10-06T00:00:00.000Z'],
  ["new Date('2026-10-06T12:00:00.5-03:00')", '2026-10-06T15:00:00.500Z'],
  ["[String(new Date('soon')), isNaN(new Date(NaN).getDay())]", ['Invalid Date', true]],
  ['[new (class extends Date {})(0) instanceof Date, typeof Date()]', [true, 'string']],
])('in Warsaw, %s is %j', async (source, expected) => {
  expect(await inWarsaw(source)).toEqual(expected);
});

it('throws the error of a wrong option into the code', async () => {
  await expect(inWarsaw(`${AUTUMN}.toLocaleString('en', { timeZone: 'Mars' })`)).rejects.toThrow(
    'RangeError',
  );
});

it('hands the zone on to Code, loops and child runs, unless they have their own', async () => {
  const world = new World();
  world.types.push(code);
  world.boot();
  const hour = { $expr: `${AUTUMN}.getHours()` };
  const source = `export default () => ${AUTUMN}.getHours()`;
  const steps = [
    { id: 'code', component: '/code', input: { source } },
    control('loop', 'each', { items: [1], flow: { steps: [], output: hour } }),
    control('own', 'call', { flow: { timezone: 'Asia/Tokyo', steps: [], output: hour } }),
    control('child', 'start', { flow: { steps: [], output: hour }, wait: true }),
  ];
  const output = steps.map(({ id }) => ({ $step: id }));
  const ended = await world.run({ ...flowOf(steps, output), timezone: 'Europe/Warsaw' });
  expect(ended.output).toMatchObject([12, [12], 19, { output: 12 }]);
});
