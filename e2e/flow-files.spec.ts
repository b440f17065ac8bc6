import { code, expect, test } from './support/test.ts';

const BAD = `millrace: 1
name: Reminders
steps:
  - id: approve
    component: /flow/wait
    input: { duration: 1s }
  - id: send
    component: /flow/wait
    after: [aprove]
    input: { duration: 1s }
`;

test('an exported flow imports as the same flow', async ({ app }) => {
  await app.open({
    description: 'Two lines:\nof text',
    steps: [
      {
        ...code('last', 'return data'),
        when: { $expr: 'steps["first step"] > 0' },
        retry: { maxRetries: 2 },
      },
      code('first step', 'return 1', { timeout: '5s', metadata: { owner: 'ops' } }),
    ],
    output: { z: { $template: '{{ steps.last }}!' }, a: { $literal: { $step: 'nobody' } } },
    test: { cases: [{ name: 'plain', input: {} }] },
  });
  const first = await app.download('Export');
  const address = app.page.url();

  await app.upload(first.name, first.text);
  await expect(app.page).not.toHaveURL(address);
  expect(await app.download('Export')).toEqual(first);
  expect(first.text).toContain('steps["first step"] > 0');
});

for (const [kind, text, message] of [
  ['a dangling reference', BAD, 'Line 9: Step "send" refers to "aprove". Did you mean "approve"?'],
  [
    'an unknown key',
    BAD.replace('after', 'aftr'),
    /Line 9: Step "send": "aftr" .* Did you mean "after"\?/,
  ],
  ['broken YAML', BAD.replace('[aprove]', '"a" b'), /Line 9: Step "send" is not valid YAML/],
  ['a newer format', BAD.replace('millrace: 1', 'millrace: 2'), /Line 1: This file is in format 2/],
]) {
  test(`a file with ${kind} is refused with its line, and changes nothing`, async ({ app }) => {
    const before = await app.download('Export');
    await app.upload('bad.yaml', text);

    await expect(app.page.getByRole('alert').filter({ hasText: 'bad.yaml' })).toContainText(
      message,
    );
    await expect(app.page.getByRole('navigation').getByRole('link')).toHaveText([
      'Overdue invoices',
    ]);
    expect(await app.download('Export')).toEqual(before);
  });
}

test('a refused file can be opened on purpose, to mend it on the canvas', async ({ app }) => {
  await app.upload('bad.yaml', BAD.replace('/flow/wait', '/flow/wiat'));
  await app.button('Open to mend').click();
  await app.card('approve').click();
  await app.field('Component').selectOption('/flow/wait');
  await expect(app.card('approve')).toContainText('for 1s');
  await expect(app.card('send')).toContainText('refers to "aprove"');

  await app.card('send').click();
  await app.page.getByTitle('Stop waiting (aprove)').click();
  await expect(app.card('send')).not.toContainText('aprove');
});

test('a dropped flow file is imported, and a data file dropped on an empty flow is read', async ({
  app,
}) => {
  await app.newFlow();
  await app.drop('walks.json', '{"steps":9000}\n{"steps":400}');
  await expect(app.card('Flow input')).toContainText('walks.json');
  await app.run('Succeeded');
  await expect(app.card('read')).toContainText('2 rows');

  await app.drop('reminders.yaml', BAD.replace('aprove', 'approve'));
  await expect(app.flowName).toHaveValue('Reminders');
});
