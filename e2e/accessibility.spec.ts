import AxeBuilder from '@axe-core/playwright';
import { approval, flowStep } from './support/flows.ts';
import { code, expect, test } from './support/test.ts';

for (const colorScheme of ['light', 'dark']) {
  test(`the main screens have no serious finding in ${colorScheme}`, async ({
    newBrowser,
    server,
  }) => {
    const app = await newBrowser({ colorScheme }).open(server.url);
    const audit = async () => {
      const { violations } = await new AxeBuilder({ page: app.page }).analyze();
      const serious = violations.filter(
        ({ impact }) => impact === 'serious' || impact === 'critical',
      );
      expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual(
        [],
      );
    };

    await app.run('Succeeded');
    await audit();
    await app.card('by_customer').click();
    await app.inspector.getByText('Run settings').click();
    await audit();
    await app.button('Add step').click();
    await audit();
    await app.page.keyboard.press('Escape');
    await app.addStep('Code');
    await expect(app.field('Source')).toBeVisible();
    await app.button('Share').click();
    await audit();
  });
}

test('one button answers to "Run" and one to "Approve", whatever users name things', async ({
  app,
}) => {
  const expectOne = async (...names) => {
    for (const name of names) await expect(app.page.getByRole('button', { name })).toHaveCount(1);
  };
  await app.open({ name: 'Dry run', steps: [code('prune', 'return 1')] });
  await app.open({
    name: 'Run and approve payroll',
    inputSchema: { properties: { run_sheet: { format: 'file' }, runs: { type: 'array' } } },
    steps: [
      flowStep('call', 'dry_run', { flow: 'Dry run' }),
      approval('approve_run', {}, { after: ['dry_run'] }),
      code('run_payroll', 'throw new Error("No")', { after: ['approve_run'] }),
    ],
  });
  await app.drop('run.csv', 'a\n1');
  await app.run('Waiting');
  await expect(app.button('Add to List')).toBeVisible();
  await expectOne('Run', 'Approve', 'Reject');
  await app.card('approve_run').click();
  await expectOne('Run', 'Approve', 'Reject');
  await app.button('Approve').click();
  await expect(app.status).toContainText('Failed');
  await expectOne('Run');

  await app.card('run_payroll').click();
  await app.inspector.getByText('Compensation', { exact: true }).click();
  await app.field('Undo it with').selectOption('HTTP request');
  await expect(app.card('run_payroll')).toContainText('Compensation: URL is missing.');
  await app.page.reload();
  await expect(app.inspector).toContainText('Step "run_payroll": Compensation: URL is missing.');
  await expectOne('Run');

  await app.page.getByRole('link', { name: 'Dry run' }).click();
  await app.run('Succeeded');
  await expectOne('Run');
});
