import { fileOf } from './support/app.ts';
import { expect, test } from './support/test.ts';

const TOKEN = 'shop-7f3a9c1e5b2d4086';

/** As the keyboard would, into whatever has the focus. */
async function paste({ page }, text) {
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.evaluate((text) => navigator.clipboard.writeText(text), text);
  await page.keyboard.press('ControlOrMeta+v');
}

/** Every update that the document has had, as text. */
const documentLog = ({ page }) =>
  page.evaluate(async () => {
    const done = (request) =>
      new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const database = await done(indexedDB.open('millrace'));
    const updates = await done(database.transaction('updates').objectStore('updates').getAll());
    return JSON.stringify(updates, (_, value) =>
      value instanceof Uint8Array ? new TextDecoder().decode(value) : value,
    );
  });

test('a pasted cURL command becomes a step that reads every page, and shares no token', async ({
  app,
  api,
}) => {
  api.replies.set('orders', ({ body }) => {
    const { page } = JSON.parse(body).filter;
    return { body: { orders: [{ id: `A-${page}` }], has_more: page < 3 } };
  });
  await app.newFlow();
  await paste(
    app,
    `curl -k ${api.url}/orders \\\n -H 'Authorization: Bearer ${TOKEN}' \\\n --json '{"filter":{"page":1}}'`,
  );
  await expect(app.field('Method')).toHaveValue('POST');
  await expect(app.inspector).toContainText('--insecure was left out');
  await app.button('Store as secret').click();

  await app.field('URL').focus();
  await paste(app, `curl -X DELETE ${api.url}/other -u ann:${TOKEN}-2`);
  await expect(app.field('User name')).toHaveValue('ann');
  await app.page.keyboard.press('ControlOrMeta+z');
  await expect(app.field('URL')).toHaveValue(`${api.url}/orders`);

  await app.field('Paging').selectOption('By page number');
  await app.field('Name to send it under').fill('filter.page');
  await app.run('Succeeded');
  await expect(app.card('request')).toContainText('3 pages, 3 rows');
  expect(api.requests).toMatchObject(
    [1, 2, 3].map((page) => ({
      headers: { authorization: `Bearer ${TOKEN}` },
      body: JSON.stringify({ filter: { page } }),
    })),
  );
  await app.saved();
  const log = await documentLog(app);
  expect([log.includes('/other'), log.includes(TOKEN)]).toEqual([true, false]);
});

test('a large file goes up in a form, and what the browser blocks or hides is explained', async ({
  app,
  api,
  server,
}) => {
  const text = 'line\n'.repeat(1_000_000);
  await app.open({ steps: [api.step('upload', { method: 'POST' })] });
  await app.card('upload').click();
  await app.field('Send the body as').selectOption('Multipart form');
  await app.button('Add to Files').click();
  await app.page.keyboard.type('report');
  await app.field('Choose a file').setInputFiles(fileOf('May.txt', text));
  await expect(app.inspector).toContainText('5.0 MB');
  await app.run('Succeeded');
  const [{ body, headers }] = api.requests;
  const file = (await new Response(body, { headers }).formData()).get('report');
  expect([file.name, (await file.text()) === text]).toEqual(['May.txt', true]);
  const copies = async () => Array.fromAsync((await navigator.storage.getDirectory()).keys());
  expect(await app.page.evaluate(copies)).toEqual([]);

  api.closed.add('closed');
  await app.button('Paste a cURL command').click();
  await app.field('cURL command').fill(`curl ${api.url}/closed -d a=1`);
  await app.button('Fill in the form').click();
  await expect(app.field('URL')).toHaveValue(`${api.url}/closed`);
  await app.run('Failed');
  await expect(app.results).toContainText('it does not allow calls from web pages (CORS)');
  await expect(app.results).toContainText(
    `"Access-Control-Allow-Origin: ${new URL(server.url).origin}"`,
  );
  expect(api.count('closed')).toBe(1);

  api.replies.set('list', () => ({ headers: { Link: '</more>; rel="next"' }, body: [{ id: 1 }] }));
  await app.field('URL').fill(`curl ${api.url}/list -A robot`);
  await expect(app.inspector).toContainText('A browser does not let a page send User-Agent');
  await app.field('Paging').selectOption('By link');
  await app.run('Succeeded');
  await expect(app.card('upload')).toContainText('maybe not all');
  await expect(app.results).toContainText('Access-Control-Expose-Headers: Link');
});
