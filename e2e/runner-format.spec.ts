import { readFile } from 'node:fs/promises';
import { ROOT } from './support/cli.ts';
import { expect, test } from './support/test.ts';

test('a flow-runner file opens as a graph that runs, and whose steps can be filled in', async ({
  app,
}) => {
  await app.upload('new-tenant.json', await readFile(`${ROOT}examples/new-tenant.json`));
  await expect(app.flowName).toHaveValue('new tenant');
  await expect(app.wire('create mailbox', 'welcome')).toBeAttached();
  await expect(app.card('create mailbox')).toContainText('Not implemented');

  await app.card('create mailbox').click();
  await app.field('Source').fill('export default (c) => ({ mailbox: c.company + "-inbox" })');
  await expect(app.card('create mailbox')).not.toContainText('Not implemented');

  await app.card('Flow input').click();
  await app.inspector.getByLabel('company').first().fill('acme');
  await app.inspector.getByLabel('seats').first().fill('3');
  await app.run('Succeeded');
  await app.card('Flow output').click();
  expect(await app.shownJson()).toEqual({ company: 'acme', seats: 3, mailbox: 'acme-inbox' });
});
