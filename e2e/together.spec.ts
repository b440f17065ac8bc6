import { createHash, randomBytes } from 'node:crypto';
import { code, expect, test } from './support/test.ts';

test.use({ serviceWorkers: 'allow' });

async function takeName(app, name) {
  await app.button('Share').click();
  await app.page.getByLabel('Your name').fill(name);
  await app.page.keyboard.press('Enter');
  await app.page.keyboard.press('Escape');
}

test('a second browser sees the flow, a named cursor, the selection and a drag', async ({
  app,
  ann,
  ben,
}) => {
  await takeName(app, 'Ann Lee');
  const link = await app.invite();
  const guest = await ben.open(link);
  await expect(guest.card('overdue')).toContainText('days_overdue > 30');
  const secret = link.split('/').at(-2);
  expect(guest.page.url()).not.toContain(secret);

  await app.card('overdue').click();
  await expect(guest.card('overdue')).toContainText('Ann Lee');
  const cursor = guest.page.getByRole('img', { name: "Ann Lee's cursor" });
  await expect(cursor).toHaveText('Ann Lee');
  const card = await guest.card('overdue').boundingBox();
  await expect
    .poll(() => cursor.evaluate((element) => element.getBoundingClientRect().x))
    .toBeCloseTo(card.x + card.width / 2, -1);

  await app.page.mouse.down();
  await app.page.mouse.move(card.x + 100, card.y - 100, { steps: 4 });
  await expect
    .poll(async () => (await guest.card('overdue').boundingBox()).y)
    .toBeLessThan(card.y - 50);
  await app.page.mouse.up();

  await app.page.close({ runBeforeUnload: true });
  await expect(guest.page.getByRole('list', { name: 'People here' })).toHaveCount(0);
  expect(ann.requests.filter((url) => url.split('#')[0].includes(secret))).toEqual([]);
});

test('edits arrive live, and undo takes back only one’s own', async ({ app, ben }) => {
  await app.open({ steps: [code('calc', 'return 1')] });
  const guest = await ben.open(await app.invite());
  for (const each of [app, guest]) await each.card('calc').click();

  await app.field('Source').click();
  await app.page.keyboard.press('ControlOrMeta+Home');
  await guest.field('Source').click();
  await guest.page.keyboard.press('ControlOrMeta+End');
  await Promise.all([app.page.keyboard.type('/* Ann */ '), guest.page.keyboard.type(' /* Ben */')]);
  const sourceAt = (each) => async () => (await each.exported()).steps[0].input.source;
  const base = 'export default (data) => { return 1 }';

  for (const each of [app, guest])
    await expect.poll(sourceAt(each)).toBe(`/* Ann */ ${base} /* Ben */`);

  while (await app.button('Undo').isEnabled()) await app.button('Undo').click();
  await expect.poll(sourceAt(guest)).toBe(`${base} /* Ben */`);

  await guest.run('Succeeded');
  await expect(app.status).toHaveText('No runs yet');
});

test('each caret stays put while another types in the same box, or removes a row above it', async ({
  app,
  ben,
}) => {
  const where = ['one', 'two', 'three'].map((value) => ({ field: 'a', operator: 'eq', value }));
  await app.open({
    description: 'middle',
    steps: [{ id: 'keep', component: '/table/filter', input: { table: [], where } }],
  });
  const guest = await ben.open(await app.invite());
  await app.field('Description').press('ControlOrMeta+Home');
  await guest.field('Description').press('ControlOrMeta+End');
  await Promise.all([
    app.page.keyboard.type('from Ann ', { delay: 30 }),
    guest.page.keyboard.type(' from Ben', { delay: 30 }),
  ]);
  for (const each of [app, guest])
    await expect(each.field('Description')).toHaveValue('from Ann middle from Ben');

  for (const each of [app, guest]) await each.card('keep').click();
  await app.field('Value').nth(1).press('End');
  await guest.button('Remove').first().click();
  await expect(app.field('Value')).toHaveCount(2);
  await app.page.keyboard.type('!');
  await expect(guest.field('Value').first()).toHaveValue('two!');
  await expect(guest.field('Value').last()).toHaveValue('three');

  await guest.button('Delete step').click();
  await expect(app.inspector).toContainText('This step was removed');
  await guest.button('Flow actions').last().click();
  await guest.page.getByRole('menuitem', { name: 'Move to trash' }).click();
  await expect(app.page.getByText('This flow is in the trash.')).toBeVisible();
});

test('edits made on both sides while offline, across a restart, merge', async ({
  app,
  ann,
  ben,
  api,
  server,
}) => {
  await app.open({ steps: [api.step('call')] });
  const guest = await ben.open(await app.invite());
  await expect(guest.card('call')).toBeVisible();
  for (const each of [app, guest]) {
    await each.readyForOffline();
    await each.saved();
  }
  await server.stop();
  await ann.quit();
  await ben.quit();

  const annAlone = await ann.open(server.url);
  await annAlone.card('call').click();
  await annAlone.field('URL').fill(`${api.url}/changed`);
  await annAlone.field('Step id').fill('renamed');
  await annAlone.page.keyboard.press('Enter');
  await annAlone.saved();
  await ann.kill();

  const benAlone = await ben.open(server.url);
  await benAlone.card('call').click();
  await benAlone.field('Method').selectOption('PUT');
  await benAlone.addStep('Code');
  await benAlone.saved();
  await ben.kill();

  const both = [await ann.open(server.url), await ben.open(server.url)];
  await expect(both[0].card('renamed')).toContainText('GET');
  await server.start();
  for (const each of both) {
    await expect(each.card('renamed')).toContainText('PUT');
    await expect(each.card('code')).toBeVisible();
    expect((await each.exported()).steps).toMatchObject([
      { id: 'renamed', input: { method: 'PUT', url: `${api.url}/changed` } },
      { id: 'code', input: { data: { $step: 'renamed' } } },
    ]);
  }
});

test('a 5 MB workspace reaches a new peer whole, and goes on without the server', async ({
  app,
  ben,
  server,
}) => {
  const data = randomBytes(4 * 2 ** 20).toString('base64');
  await app.open({
    steps: [
      {
        id: 'big',
        component: '/code',
        input: { data, source: 'export default (text) => text.length' },
      },
    ],
    output: { $step: 'big' },
  });
  const guest = await ben.open(await app.invite());
  await expect(guest.card('big')).toBeVisible();

  const hash = (text) => createHash('sha256').update(text).digest('hex');
  expect(data.length).toBeGreaterThan(5 * 2 ** 20);
  expect(hash((await guest.exported()).steps[0].input.data)).toBe(hash(data));
  await guest.run('Succeeded');
  expect(await guest.shownJson()).toBe(data.length);

  await server.stop();
  await guest.flowName.fill('Renamed directly');
  await guest.page.keyboard.press('Enter');
  await expect(app.flowName).toHaveValue('Renamed directly');
});

test('a guest waits for someone who has the workspace, and keeps their own', async ({
  app,
  ann,
  ben,
  server,
}) => {
  await app.open({ name: 'Team flow', steps: [code('team', 'return 1')] });
  const link = await app.invite();
  await app.saved();
  await ann.quit();

  const guest = await ben.open(server.url);
  await expect(guest.flowName).toHaveValue('Overdue invoices');
  await guest.page.goto(link.slice(0, -20));
  await expect(guest.page.getByText('This invite link is incomplete')).toBeVisible();
  await guest.page.goto(link);
  await expect(guest.page.getByText('Waiting for a teammate')).toBeVisible();

  await ann.open(server.url);
  await expect(guest.flowName).toHaveValue('Team flow');
  await guest.button('Switch workspace').click();
  await guest.page.getByRole('menuitem', { name: 'My workspace' }).last().click();
  await expect(guest.page.getByRole('navigation').getByRole('link')).toHaveText([
    'Overdue invoices',
  ]);
});
