import { expect, type Page } from '@playwright/test';
import { readFile } from 'node:fs/promises';
import { parse } from 'yaml';

let imports = 0;

export const fileOf = (name, text) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });

/** One tab of the workbench, driven through what a user can see. */
export class App {
  constructor(readonly page: Page) {}

  get status() {
    return this.page.getByRole('status', { name: 'Run status' });
  }

  get inspector() {
    return this.page.getByRole('complementary', { name: 'Details' });
  }

  get results() {
    return this.page.getByRole('region', { name: 'Results' });
  }

  get flowName() {
    return this.page.getByRole('textbox', { name: 'Flow name' });
  }

  button(name) {
    return this.page.getByRole('button', { name, exact: true });
  }

  field(name) {
    return this.inspector.getByLabel(name, { exact: true });
  }

  card(id) {
    const name = /^Flow (in|out)put$/.test(id) ? id : `Step ${id}`;
    return this.page.getByRole('group', { name, exact: true });
  }

  wire(from, to) {
    return this.page.getByLabel(`Wire from ${from} to ${to}`, { exact: true });
  }

  async upload(name, text) {
    await this.page.getByLabel('Import').setInputFiles(fileOf(name, text));
  }

  async drop(name, content) {
    const dataTransfer = await this.page.evaluateHandle(
      ([name, bytes]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(bytes)], name));
        return transfer;
      },
      [name, [...Buffer.from(content)]],
    );
    await this.page.getByRole('application').dispatchEvent('drop', { dataTransfer });
  }

  async newFlow() {
    await this.button('New flow').click();
    await expect(this.page.getByText('An empty flow')).toBeVisible();
  }

  async useTemplate(name) {
    await this.page.getByRole('link', { name: 'Templates' }).click();
    await this.page.getByRole('listitem', { name }).getByRole('button').click();
    await expect(this.flowName).toHaveValue(name);
  }

  async exported() {
    return parse((await this.download('Export')).text);
  }

  /** Imports a flow and waits until it is open. */
  async open(flow) {
    const name = flow.name ?? `Flow ${++imports}`;
    await this.upload('flow.json', JSON.stringify({ millrace: 1, ...flow, name }));
    await expect(this.flowName).toHaveValue(name);
  }

  async run(status?) {
    await this.button('Run').click();
    if (status) await expect(this.status).toContainText(status);
  }

  async addStep(title) {
    await this.button('Add step').click();
    await this.page.getByPlaceholder('Search steps').fill(title);
    await this.page.keyboard.press('Enter');
  }

  async drawWire(from, to) {
    await this.card(from).locator('.source').hover();
    await this.page.mouse.down();
    const { x, y, width, height } = await this.card(to).boundingBox();
    await this.page.mouse.move(x + width / 2, y + height / 2, { steps: 5 });
    await this.page.mouse.up();
  }

  async chooseMode(label, mode) {
    await this.inspector.getByRole('button', { name: `change where ${label} comes from` }).click();
    await this.page.getByRole('menuitem', { name: mode }).click();
  }

  /** Clicks a button that saves a file, and returns that file. */
  async download(button) {
    const [download] = await Promise.all([
      this.page.waitForEvent('download'),
      this.button(button).click(),
    ]);
    return {
      name: download.suggestedFilename(),
      text: await readFile(await download.path(), 'utf8'),
    };
  }

  /** The shown value, through the raw JSON view. */
  async shownJson() {
    const toggle = this.button('Raw JSON');
    await toggle.click();
    const value = JSON.parse(await this.results.locator('pre').innerText());
    await toggle.click();
    return value;
  }

  async invite() {
    await this.button('Share').click();
    const link = await this.page.getByRole('textbox', { name: 'Invite link' }).inputValue();
    await this.page.keyboard.press('Escape');
    return link;
  }

  async saved() {
    await expect(this.page.getByText('Saved', { exact: true })).toBeVisible();
  }

  async readyForOffline() {
    await expect(this.page.getByText('Works offline')).toBeVisible();
  }
}
