import AxeBuilder from '@axe-core/playwright';
import { expect } from '@playwright/test';

export const rowsOf = (app, list) =>
  app.results.getByRole('listbox', { name: list, exact: true }).getByRole('option');

export const pastRuns = (app) =>
  app.results.getByRole('list', { name: 'Past runs' }).getByRole('listitem');

export const tab = (app, name) => app.results.getByRole('tab', { name });

export const sheet = (app) => app.page.getByRole('dialog');

export async function openItem(app, number) {
  await app.results.getByLabel('Go to item').fill(String(number));
  await app.page.keyboard.press('Enter');
}

export async function startWith(app, options) {
  await app.button('Start options').click();
  await app.button('Clear').click();
  for (const [label, text] of Object.entries(options))
    await sheet(app).getByLabel(label, { exact: true }).fill(text);
  await app.button('Start').click();
}

/** The screen has no serious axe finding, and only one button that answers to "Run". */
export async function audit({ page }) {
  await expect(page.getByRole('button', { name: 'Run' })).toHaveCount(1);
  const { violations } = await new AxeBuilder({ page }).analyze();
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
}
