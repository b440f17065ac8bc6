import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ENCODINGS, leaksOf } from '../src/engine/testing/encodings.ts';
import { Api } from './support/api.ts';
import { millrace } from './support/cli.ts';
import { expect, test as base } from './support/test.ts';

const test = base.extend({
  /** A second origin. */
  other: async ({ api }, use) => {
    const other = new Api();
    await other.start();
    api.replies.set('moved', () => ({ status: 307, headers: { Location: `${other.url}/here` } }));
    await use(other);
    other.stop();
  },
});

const TOKEN = 'Zx81/made+up=Qp7';
const echoOf = (value) => Object.values(ENCODINGS).map((encode) => encode(value));
const request = (id, input, more = {}) => ({ id, component: '/http/request', input, ...more });

/** Every record of every store but that of the secrets, as bytes. */
async function stored({ page }) {
  const texts = await page.evaluate(async () => {
    const done = (asked) =>
      new Promise((resolve) => (asked.onsuccess = () => resolve(asked.result)));
    const db = await done(indexedDB.open('millrace'));
    const names = [...db.objectStoreNames].filter((name) => name !== 'secrets');
    const all = await Promise.all(
      names.map((name) => done(db.transaction(name).objectStore(name).getAll())),
    );
    db.close();
    const flat = (value) => {
      if (value instanceof Uint8Array) return new TextDecoder().decode(value);
      return typeof value === 'object' && value
        ? Object.entries(value).flat().flatMap(flat)
        : String(value);
    };
    return [...flat(all), JSON.stringify(localStorage)];
  });
  return texts.join('\n');
}

test('a typed token becomes a secret that no export, record or teammate gets', async ({
  app,
  ben,
  api,
  other,
}) => {
  api.replies.set('me', ({ headers: { authorization } }) => ({
    body: echoOf(authorization.slice(7)),
    headers: { 'X-Echo': authorization, 'Access-Control-Expose-Headers': '*' },
  }));
  await app.open({ steps: [request('me', { url: `${api.url}/me` })], output: { $step: 'me' } });
  const guest = await ben.open(await app.invite());
  await expect(guest.card('me')).toBeVisible();

  await app.card('me').click();
  await app.button('Add to Headers').click();
  await app.page.keyboard.type('Authorization');
  await app.page.keyboard.press('Tab');
  await app.page.keyboard.type(`Bearer ${TOKEN}`);
  await expect(app.field('Value')).toHaveValue(`Bearer ${TOKEN}`);
  await app.button('Store as secret').click();
  await expect(app.field('Value template')).toHaveValue('Bearer {{ secrets.ME_TOKEN }}');
  await app.run('Succeeded');
  expect(api.requests[0].headers.authorization).toBe(`Bearer ${TOKEN}`);
  const { text } = await app.download('Export');
  expect(text).toContain('secrets.ME_TOKEN');

  await expect(guest.page.getByText('needs a secret that this device lacks')).toBeVisible();
  await guest.run();
  const dialog = guest.page.getByRole('dialog', { name: 'This flow needs a secret' });
  await expect(dialog.getByLabel('Allowed origins')).toHaveValue(api.url);
  await dialog.getByLabel('Value').fill('bens-own-token');
  await guest.button('Save secret').click();
  await expect(guest.status).toContainText('Succeeded');
  expect(api.requests[1].headers.authorization).toBe('Bearer bens-own-token');

  await app.saved();
  const own = await stored(app);
  expect(own).toContain('[redacted:ME_TOKEN]');
  expect(leaksOf(TOKEN, own + text + (await stored(guest)))).toEqual([]);

  await guest.card('me').click();
  await guest.field('URL').fill(`${other.url}/mine`);
  await expect(app.card('me')).toContainText('/mine');
  await app.run();
  await expect(app.page.getByText(`may be sent only to ${api.url}, and not to`)).toBeVisible();
  expect(other.requests).toEqual([]);
});

test('an imported token is held back, managed on its page, and kept in the flow only on request', async ({
  app,
  api,
  other,
}) => {
  const headers = { 'X-Api-Key': TOKEN };
  await app.open({ name: 'Shop', steps: [request('shop', { url: `${api.url}/shop`, headers })] });
  await expect(app.page.getByRole('group', { name: 'Secret offer' })).toContainText('SHOP_API_KEY');
  await app.saved();
  await app.page.reload();
  await app.run('Succeeded');
  expect(api.requests[0].headers['x-api-key']).toBe(TOKEN);
  expect(leaksOf(TOKEN, await stored(app))).toEqual([]);

  await app.button('Keep in the flow').click();
  await app.card('shop').click();
  await expect(app.field('Value')).toHaveValue(TOKEN);
  expect((await app.exported()).steps[0].input.headers).toEqual({
    'X-Api-Key': { $secret: 'SHOP_API_KEY' },
  });
  expect((await app.download('Export with them')).text).toContain(TOKEN);
  await app.button('Store as secret').click();
  await expect(app.field('Value secret')).toHaveValue('SHOP_API_KEY');

  await app.page.getByRole('link', { name: 'Secrets' }).click();
  const row = app.page.getByRole('listitem', { name: 'SHOP_API_KEY' });
  await expect(row).toContainText(`Sent only to ${api.url}`);
  await app.button('Change').click();
  await expect(app.page.getByLabel('Value')).toHaveValue('');
  await app.page.getByLabel('Value').fill('the-next-key');
  await app.button('Save secret').click();
  await row.getByRole('link', { name: 'Shop' }).click();

  await app.card('shop').click();
  await app.field('URL').fill(`${api.url}/moved`);
  await app.run('Failed');
  await expect(app.results).toContainText('A browser does not tell where to');
  expect(api.requests[1].headers['x-api-key']).toBe('the-next-key');
  expect(other.requests).toEqual([]);

  await app.field('URL').fill(`${other.url}/?token=pasted-with-its-url`);
  await expect(app.page.getByRole('group', { name: 'Secret offer' })).toContainText(other.url);
});

test('the command line takes a secret from the environment, and neither keeps nor prints it', async ({
  api,
  other,
  folder,
}) => {
  const large = [...echoOf(TOKEN), '.'.repeat(20_000)];
  api.replies.set('large', () => ({ body: large }));
  api.replies.set('file', () => ({ body: large, headers: { 'Content-Type': 'application/pdf' } }));
  api.replies.set('refused', () => ({ status: 401, body: large }));
  const call = (id, more?) =>
    request(id, { url: `${api.url}/${id}`, headers: { key: { $secret: 'key' } } }, more);
  const steps = [
    ...['large', 'file', 'moved'].map((id) => call(id)),
    call('refused', { onError: { action: 'skip' } }),
    request('later', { url: `${api.url}/large`, headers: { Authorization: 'Bearer written-out' } }),
  ];
  const output = steps.map(({ id }) => ({ $step: id }));
  await writeFile(join(folder, 'flow.json'), JSON.stringify({ millrace: 1, steps, output }));
  const run = (env) =>
    millrace(['run', 'flow.json', '--data', 'data', '--out', 'out'], { cwd: folder, env }).result;

  const refused = await run({});
  expect(refused.stderr).toContain(
    `Set MILLRACE_SECRET_KEY to its value, and MILLRACE_SECRET_KEY_ORIGINS to ${api.url}.`,
  );
  expect([refused.code, api.requests]).toEqual([2, []]);

  const { code, stdout, stderr } = await run({
    MILLRACE_SECRET_KEY: TOKEN,
    MILLRACE_SECRET_KEY_ORIGINS: api.url,
  });
  expect(code, stderr).toBe(0);
  expect(stderr).toContain('Step "later" has what looks like a key or password');
  expect(stdout).toContain('[redacted:KEY]');
  expect(api.requests.filter(({ headers }) => headers.key === TOKEN)).toHaveLength(4);
  expect(other.requests).toHaveLength(1);

  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  const files = entries.filter((entry) => entry.isFile());
  const contents = await Promise.all(
    files.map(({ parentPath, name }) => readFile(join(parentPath, name))),
  );
  const all = [...contents, stdout, stderr, JSON.stringify(other.requests)];
  expect(all.flatMap((content) => leaksOf(TOKEN, content))).toEqual([]);
});
