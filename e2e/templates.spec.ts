import { millrace } from './support/cli.ts';
import { expect, test } from './support/test.ts';

test.use({ serviceWorkers: 'allow' });

const RESULTS = {
  'Match payments to invoices': 'Eastgate Clinic',
  'Clean a contact list': '0046701740605',
  'Monthly sales report': 'sales-report.zip',
  "Check a supplier's prices": '004712',
  'Chunk a document for search': 'chunks.jsonl',
};

test('each template does its chore with no server and no network', async ({ app, ann, server }) => {
  await app.readyForOffline();
  await server.stop();
  await ann.context.setOffline(true);
  await app.page.reload();
  for (const [name, shown] of Object.entries(RESULTS)) {
    await app.useTemplate(name);
    await app.run('Succeeded');
    await expect(app.results).toContainText(shown);
  }
});

test('the examples pass their own test cases', async () => {
  const { code, stdout } = await millrace(['test', 'examples']).result;
  expect(stdout).toContain('13 passed, 0 failed');
  expect(code).toBe(0);
});
