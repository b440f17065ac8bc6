import { beforeEach, expect, it } from 'vitest';
import { control, flowOf, step, World } from './testing/world.ts';

let world: World;
beforeEach(() => void (world = new World()));

const variants = [
  { name: 'plain', variables: { depth: 1 } },
  {
    name: 'thorough',
    conditions: [{ field: 'order.lines.length', operator: 'gt', value: 2 }],
    variables: { depth: 9 },
  },
  {
    name: 'vip',
    priority: 1,
    conditions: [{ field: 'email', operator: 'matches', value: '@vip\\.' }],
  },
];
const flow = {
  ...flowOf([step('always'), step('audit', { variants: ['thorough', 'vip'] })], {
    $variable: 'depth',
    default: 0,
  }),
  variants,
};
const order = (count, email = 'a@b.c') => ({ email, order: { lines: Array(count).fill(0) } });
const notVip = '"vip" needs that email matches pattern "@vip\\\\.", but it is "a@b.c".';

it.each([
  [order(3, 'a@vip.example'), 'vip', 0, 'It fits because email matches pattern "@vip\\\\.".'],
  [order(3), 'thorough', 9, `It fits because order.lines.length is greater than 2. ${notVip}`],
  [
    order(1),
    'plain',
    1,
    `It has no conditions. ${notVip} "thorough" needs that order.lines.length is greater than 2, but it is 1.`,
  ],
])('for %j chooses %s, and says why', async (input, name, depth, reason) => {
  expect((await world.run(flow, { input })).output).toBe(depth);
  expect(world.state().header.variant).toEqual({ name, reason });
  expect(world.statuses().audit).toBe(name === 'plain' ? 'skipped' : 'succeeded');
});

it("runs the variant that is asked for, with the run's variables over its own", async () => {
  const { output } = await world.run(flow, {
    input: order(0),
    variant: 'thorough',
    variables: { depth: 4 },
  });
  expect([output, world.called]).toEqual([4, ['always', 'audit']]);
  await expect(world.run(flow, { id: 'x', variant: 'thorogh' })).rejects.toThrow(
    'Did you mean "thorough"?',
  );
});

it('does not start when none fits', async () => {
  await expect(world.run({ ...flow, variants: variants.slice(1) })).rejects.toThrow(
    /^No variant fits the input\. "vip" needs .* but it is empty\./,
  );
});

it('chooses anew for each item of a loop', async () => {
  const loop = control('loop', 'each', { items: [order(1), order(3)], flow });
  expect(
    (await world.run(flowOf([loop], { $step: 'loop' }), { variables: { depth: 5 } })).output,
  ).toEqual([1, 9]);
});

it('stays the same in a retry, unless another is asked for', async () => {
  await world.run(flow, { input: order(0), variant: 'thorough' });
  expect((await world.run(undefined, { id: 'same', from: { run: 'run' } })).output).toBe(9);
  expect(
    (await world.run(undefined, { id: 'other', from: { run: 'run' }, variant: 'plain' })).output,
  ).toBe(1);
});
