import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './support/test.ts';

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
