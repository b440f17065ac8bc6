import AxeBuilder from '@axe-core/playwright';
import { flowStep } from './support/flows.ts';
import { code, expect, test } from './support/test.ts';

const unfold = (app, title) => app.inspector.locator('summary', { hasText: title }).click();
const group = (app, name) => app.inspector.getByRole('group', { name, exact: true });
const within = (scope, label) => scope.getByLabel(label, { exact: true });
const showFlow = (app) =>
  app.page.locator('.react-flow__pane').click({ position: { x: 20, y: 80 } });

test('retries, a fallback and a compensation are set in forms, and take effect', async ({
  app,
  api,
}) => {
  await app.open({
    steps: [
      code('book', 'return { id: 7 }'),
      code('pay', 'throw new Error("No")', { after: ['book'] }),
    ],
    output: { $step: 'pay' },
  });
  await app.card('book').click();
  await unfold(app, 'Compensation');
  await app.field('Undo it with').selectOption('HTTP request');
  await expect(app.card('book')).toContainText('URL is missing');
  await app.field('URL').fill(`${api.url}/unbook`);
  await app.field('Method').selectOption('POST');
  await app.chooseMode('Body', 'From a step');
  await app.field('Body').selectOption('book (this step)');

  await app.card('pay').click();
  await unfold(app, 'Retries and failure');
  await app.field('Retries').fill('1.5');
  await expect(app.inspector).toContainText('not a whole number');
  const settings = {
    Retries: '2',
    'First pause': '1ms',
    Backoff: '3',
    'Longest pause': '2ms',
    Jitter: '25',
  };
  for (const [label, text] of Object.entries(settings)) await app.field(label).fill(text);
  await app.run('Failed');
  expect(api.requests).toMatchObject([{ path: 'unbook', body: '{"id":7}' }]);

  await app.field('If it fails').selectOption('Try something else instead');
  await within(group(app, 'Fall back on form'), 'Source').fill('export default () => "later"');
  await app.run('Succeeded');
  await app.card('Flow output').click();
  expect(await app.shownJson()).toBe('later');
  expect((await app.exported()).steps[1].retry).toEqual({
    maxRetries: 2,
    delay: '1ms',
    backoff: 3,
    maxDelay: '2ms',
    jitter: 0.25,
  });
});

test("a status check is built from a kind of step and conditions, and follows the step's rename", async ({
  app,
}) => {
  await app.open({ steps: [code('job', 'return 41')], output: { $step: 'job' } });
  await app.card('job').click();
  await unfold(app, 'Status check');
  await app.field('Check it with').selectOption('Code');
  const check = group(app, 'Check it with form');
  await check.getByRole('button', { name: 'change where Data comes from' }).click();
  await app.page.getByRole('menuitem', { name: 'From a step' }).click();
  await within(check, 'Data').selectOption('job (this step)');
  await within(check, 'Source').fill('export default (n) => ({ state: "done", n: n + 1 })');
  await within(group(app, 'Done when 1'), 'Field').fill('state');
  await within(group(app, 'Done when 1'), 'Value').fill('done');
  await app.field('Step id').fill('work');
  await app.field('Check every').fill('10ms');
  await app.run('Succeeded');
  await app.card('Flow output').click();
  expect(await app.shownJson()).toEqual({ state: 'done', n: 42 });
});

test('declared inputs are typed and checked, and choose the variant and the steps that run', async ({
  app,
}) => {
  await app.open({
    steps: [code('rush', 'return "rush"'), code('huge', 'return "huge"')],
    output: { total: { $input: 'total' }, rush: { $step: 'rush' }, huge: { $step: 'huge' } },
  });
  await app.field('total').fill('lots');
  await unfold(app, 'Declared inputs');
  await app.field('Type').selectOption('Number');
  await app.field('Required').check();
  await app.run();
  await expect(app.page.getByText('"total" must be a number, but is text.')).toBeVisible();
  await expect(app.inspector).toContainText('It must be a number, but is text.');
  await app.field('total').fill('150');

  await showFlow(app);
  await unfold(app, 'Variants');
  await app.button('Add to Variants').click();
  await app.button('Add to Variants').click();
  const variant = group(app, 'Variant 2');
  await variant.getByRole('button', { name: 'Add to Conditions on the input' }).click();
  await app.page.keyboard.type('total');
  await within(variant, 'Operator').selectOption('is at least');
  await within(variant, 'Value').fill('100');
  await unfold(app, 'Limits');
  await app.field('Timeout').fill('10m');
  await app.field('Concurrency limit').fill('2');

  await app.card('rush').click();
  await unfold(app, 'Run settings');
  await app.field('In every variant').uncheck();
  await app.field('variant').check();
  await app.card('huge').click();
  await unfold(app, 'Run settings');
  await app.field('Only when').selectOption('Conditions hold');
  await app.field('Field').fill('total');
  await app.field('Operator').selectOption('is greater than');
  await app.field('Value').fill('1000');
  await expect(app.card('huge')).toContainText('if total > 1000');

  await showFlow(app);
  await within(variant, 'Variant name').fill('express');
  await app.page.keyboard.press('Enter');
  await expect(app.card('rush')).toContainText('express');
  await app.run('Succeeded');
  expect(await app.shownJson()).toEqual({ total: 150, rush: 'rush', huge: null });
  await app.field('total').fill('5');
  await app.run('Succeeded');
  expect(await app.shownJson()).toEqual({ total: 5, rush: null, huge: null });
  expect(await app.exported()).toMatchObject({
    timeout: '10m',
    concurrency: 2,
    inputSchema: { required: ['total'] },
  });
});

test('a list is given row by row, with the type that its items are declared to have', async ({
  app,
}) => {
  const properties = {
    codes: { type: 'array', items: { type: 'string' } },
    ok: { type: 'boolean' },
  };
  await app.open({ inputSchema: { properties }, steps: [], output: { $input: '$' } });
  for (const text of ['7', 'x']) {
    await app.field('codes').getByRole('button', { name: 'Add to List' }).click();
    await app.page.keyboard.type(text);
  }
  await app.field('ok').selectOption('No');
  await app.run('Succeeded');
  expect(await app.shownJson()).toEqual({ codes: ['7', 'x'], ok: false });
});

test('a request body is built from named fields, with a list inside', async ({ app, api }) => {
  await app.open({ steps: [api.step('call', { method: 'POST' })] });
  await app.card('call').click();
  await app.chooseMode('Body', 'Named fields');
  await app.button('Add to Body').click();
  await app.page.keyboard.type('sizes');
  await app.chooseMode('Value', 'List');
  for (const text of ['7', 'x']) {
    await app.button('Add to Value').click();
    await app.page.keyboard.type(text);
  }
  await app.run('Succeeded');
  expect(api.requests).toMatchObject([{ body: '{"sizes":[7,"x"]}' }]);
});

test('a Stepflow flow is offered what it would ignore only with a conversion', async ({ app }) => {
  await app.open({
    millrace: undefined,
    steps: [{ id: 'same', component: '/noop' }],
    output: { $step: 'same' },
  });
  await unfold(app, 'Limits');
  await expect(app.button('Convert to Millrace')).toBeVisible();
  await expect(app.field('Timeout')).toHaveCount(0);
  await app.button('Convert to Millrace').click();
  await app.field('Timeout').fill('1m');
  await app.card('same').click();
  await app.field('Input').fill('7');
  await app.run('Succeeded');
  expect(await app.exported()).toMatchObject({ millrace: 1, timeout: '1m', steps: [{ input: 7 }] });
});

for (const colorScheme of ['light', 'dark']) {
  test(`the forms of settings have no serious finding and no second Run in ${colorScheme}`, async ({
    newBrowser,
    server,
  }) => {
    const app = await newBrowser({ colorScheme }).open(server.url);
    const conditions = [{ field: 'n', operator: 'gt', value: 1 }];
    const publish = {
      component: '/flow/publish',
      input: { name: 'x', run: 'y', payload: { a: [1] } },
    };
    await app.open({
      timeout: '1m',
      inputSchema: { properties: { n: { enum: [1, 2] } } },
      variants: [{ name: 'big', conditions, variables: { fee: 1 } }],
      steps: [
        flowStep('switch', 'route', {
          value: { $input: '$' },
          cases: [{ name: 'a', ...conditions[0] }],
        }),
        code('on', 'return 1', { when: { $step: 'route', path: 'a' } }),
        flowStep(
          'start',
          'all',
          { flow: { $literal: { steps: [code('c', 'return 1')] } }, priority: 1 },
          {
            when: { $expr: 'input.n > 1' },
            variants: ['big'],
            retry: { maxRetries: 1 },
            status: { ...publish, done: conditions },
            compensate: publish,
          },
        ),
      ],
    });
    async function audit(loaded) {
      await expect(loaded).toBeVisible();
      await expect(app.page.getByRole('button', { name: /run|import|share/i })).toHaveCount(3);
      const { violations } = await new AxeBuilder({ page: app.page }).analyze();
      const serious = violations.filter(
        ({ impact }) => impact === 'serious' || impact === 'critical',
      );
      expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual(
        [],
      );
    }
    await unfold(app, 'Declared inputs');
    await audit(app.field('Input name'));
    await app.card('all').click();
    await audit(app.field('Check every'));
  });
}
