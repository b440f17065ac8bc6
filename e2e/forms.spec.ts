import { code, expect, test } from './support/test.ts';

test('a run sends what the form shows, even from under the caret', async ({ app, api }) => {
  const { keyboard } = app.page;
  await app.open({ steps: [api.step('call', { method: 'POST' })] });
  await app.card('call').click();
  await app.field('Body').pressSequentially('{"a": 1,}');
  for (const [name, value] of [
    ['b', 'first'],
    ['2', 'second'],
  ]) {
    await app.button('Add to Query').click();
    await keyboard.type(name);
    await keyboard.press('Tab');
    await keyboard.type(value);
  }
  await app.button('Add to Headers').click();
  await app.field('Value').last().fill('blue');
  await app.field('Name').last().pressSequentially('X-Team');
  await keyboard.press('ControlOrMeta+Enter');

  await expect(app.status).toContainText('Succeeded');
  expect(api.requests).toMatchObject([
    { path: 'call?2=second&b=first', headers: { 'x-team': 'blue' }, body: '{"a": 1,}' },
  ]);

  await app.field('Name').first().fill('2');
  await app.run();
  await expect(app.page.getByText('Mend what is typed in Name first.')).toBeVisible();
  expect(api.requests).toHaveLength(1);
});

test('switching a field to another mode and back loses nothing', async ({ app }) => {
  const before = await app.exported();
  await app.card('overdue').click();
  await app.chooseMode('Conditions', 'Expression');
  await expect(app.field('Conditions expression')).toHaveValue(/"days_overdue"/);
  await app.chooseMode('Conditions', 'Variable');
  await app.chooseMode('Conditions', 'Fixed value');

  await app.inspector.getByText('Run settings').click();
  await app.field('Only when').selectOption('An expression is true');
  await app.field('Only when expression').fill('false');
  await app.field('Only when expression').fill('');
  expect(await app.exported()).toEqual(before);
});

test('a reference can be typed out key by key, and a bad expression names itself', async ({
  app,
}) => {
  await app.open({
    steps: [code('a', 'return { n: 4 }'), code('b', 'return data * 2')],
    output: { $step: 'b' },
  });
  await app.card('b').click();
  await app.field('Data').pressSequentially('{"$step": "a", "path": "n"}');
  await app.run('Succeeded');
  expect(await app.shownJson()).toBe(8);

  await app.chooseMode('Data', 'Expression');
  await app.field('Data expression').fill('a.n + 1');
  await app.run('Failed');
  await expect(app.results).toContainText(
    "In `a.n + 1`: ReferenceError: 'a' is not defined. Names start with steps",
  );
});

test('code wired to a table is offered its rows', async ({ app }) => {
  await app.card('overdue').click();
  await app.addStep('Code');
  await app.field('Source').fill('export default (rows) => rows.length');
  await app.button('Pass its rows').click();
  await app.run('Succeeded');
  expect(await app.shownJson()).toBe(11);
});
