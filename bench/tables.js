// How table steps grow with ten times the rows. Run `npm run build` first.
// Words after the command pick from the work and the platforms: `node bench/tables.js sort node`.
import assert from 'node:assert/strict';
import { appendFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { findChromium } from '../scripts/chromium.js';
import { runInChromium } from './chromium.js';
import { inFolder, report, ROUNDS, runInNode } from './measure.js';

const SIZES = [100_000, 1_000_000];
const REGIONS = ['North', 'South', 'East', 'West', 'Central'];

/** The same scattered values every time. `previous` is the id of one other order. */
function order(id, size) {
  const scattered = (id * 7919) % 1_000_003;
  return {
    id,
    previous: (id * 37 + 11) % size,
    region: REGIONS[scattered % REGIONS.length],
    days: scattered % 61,
    cents: scattered,
  };
}

const ordersOf = (size) => Array.from({ length: size }, (_, id) => order(id, size));

/** About 100 bytes a row. */
function writeOrders(file, size) {
  appendFileSync(file, 'id,previous,customer,email,region,date,days,amount,note\n');
  for (let start = 0; start < size; start += 10_000) {
    const lines = Array.from({ length: 10_000 }, (_, at) => {
      const { id, previous, region, days, cents } = order(start + at, size);
      const who = `Customer ${cents % 50_000},c${cents % 50_000}@example.com`;
      const date = `2026-0${(id % 9) + 1}-${10 + (id % 19)}`;
      return `${id},${previous},${who},${region},${date},${days},${(cents / 100).toFixed(2)},"Order ${id}, by post"\n`;
    });
    appendFileSync(file, lines.join(''));
  }
}

function totals(orders, regionOf, centsOf) {
  const sums = new Map();
  for (const each of orders)
    sums.set(regionOf(each), (sums.get(regionOf(each)) ?? 0) + centsOf(each));
  return [...sums].map(([region, cents]) => ({ region, total: cents / 100 }));
}

const step = (name, from, input) => ({
  id: name,
  component: `/table/${name}`,
  input: { ...(from && { table: { $step: from } }), ...input },
});
const sumOf = (from, field) =>
  step('group', from, { by: ['region'], aggregate: [{ op: 'sum', field, as: 'total' }] });

/** Each has the steps that follow the reading, and works out by itself what they must give. */
const WORK = {
  'Read, filter and group': {
    steps: [
      step('filter', 'read', { where: [{ field: 'days', operator: 'gt', value: 30 }] }),
      sumOf('filter', 'amount'),
    ],
    expected: (orders) =>
      totals(
        orders.filter(({ days }) => days > 30),
        ({ region }) => region,
        ({ cents }) => cents,
      ),
  },
  'Read and sort': {
    steps: [
      step('sort', 'read', { by: [{ field: 'region' }, { field: 'amount', order: 'desc' }] }),
      step('limit', 'sort', { skip: 77_777, count: 20 }),
      step('select', 'limit', { columns: ['id'] }),
    ],
    expected: (orders) =>
      orders
        .toSorted((a, b) => REGION_RANK[a.region] - REGION_RANK[b.region] || b.cents - a.cents)
        .slice(77_777, 77_797)
        .map(({ id }) => ({ id })),
  },
  'Read, join with itself and group': {
    steps: [
      step('join', '', {
        left: { $step: 'read' },
        right: { $step: 'read' },
        on: ['previous'],
        rightOn: ['id'],
      }),
      sumOf('join', 'amount_right'),
    ],
    expected: (orders) =>
      totals(
        orders,
        ({ region }) => region,
        ({ previous }) => orders[previous].cents,
      ),
  },
};
const REGION_RANK = Object.fromEntries(REGIONS.toSorted().map((name, at) => [name, at]));

const flowOf = (steps) => ({
  steps: [
    step('read', '', { file: { $input: 'file' } }),
    ...steps,
    { ...step('rows', steps.at(-1).id), id: 'answer' },
  ],
  output: { $step: 'answer' },
});

const PLATFORMS = {
  Node: {
    run: (flow, folder, file) => runInNode(flow, folder, '--file', `file=${file}`),
    units: { seconds: 's, start-up included', memory: 'MB peak' },
  },
};
if (process.platform === 'linux' && findChromium()) {
  PLATFORMS.Chromium = {
    run: runInChromium,
    units: {
      seconds: 's',
      own: "MB peak of the renderer's private memory",
      idle: 'MB of that before the file is chosen',
      resident: 'MB peak resident, shared program included',
    },
  };
} else {
  console.log(
    'Chromium is left out: that takes Linux, and a Chromium on PATH or in CHROMIUM_PATH.',
  );
}

const words = process.argv.slice(2);
console.log(`\nNode ${process.version}, ${cpus().length} cores. Medians of ${ROUNDS}.`);
await inFolder(async (files) => {
  const fileOf = (size) => join(files, `${size}.csv`);
  for (const size of SIZES) writeOrders(fileOf(size), size);
  for (const [work, { steps, expected }] of Object.entries(WORK)) {
    for (const [platform, { run, units }] of Object.entries(PLATFORMS)) {
      const title = `${work}, in ${platform}`;
      if (!words.every((word) => title.toLowerCase().includes(word.toLowerCase()))) continue;
      await report(title, SIZES, units, async (size) => {
        const { output, ...figures } = await inFolder((folder) =>
          run(flowOf(steps), folder, fileOf(size)),
        );
        assert.deepEqual(output, expected(ordersOf(size)));
        return figures;
      });
    }
  }
});
