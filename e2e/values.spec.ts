import { readdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { writeArchive } from '../src/blobs/archive.ts';
import { millrace } from './support/cli.ts';
import { outputOf, test } from './support/terminal.ts';
import { expect } from './support/test.ts';

test("a date is in the flow's zone in the preview, the run and the terminal", async ({
  newBrowser,
  server,
  folder,
}) => {
  const app = await newBrowser({ timezoneId: 'America/Los_Angeles' }).open(server.url);
  const { keyboard } = app.page;
  await app.newFlow();
  await app.inspector.getByText('Time zone').click();
  await app.button('Pick a time zone').click();
  await app.page.getByPlaceholder('Search for a city').fill('warsaw');
  await keyboard.press('Enter');
  await expect(app.field('Time zone')).toHaveValue('Europe/Warsaw');

  await app.button('Add step').click();
  await app.button('Dates').click();
  await keyboard.press('Enter');
  await app.field('Date').fill('2026-10-06T10:00Z');
  await app.button('Choices for Write as').click();
  await app.page.getByRole('menuitem', { name: '14:30', exact: true }).click();
  await expect(app.field('Preview').locator('strong')).toHaveText('12:00');
  await app.run('Succeeded');
  expect(await app.shownJson()).toBe('12:00');

  const output = [{ $step: 'convert' }, { $expr: "new Date('2026-10-06T10:00Z').getHours()" }];
  await writeFile(join(folder, 'flow.json'), JSON.stringify({ ...(await app.exported()), output }));
  const env = { ...process.env, TZ: 'Asia/Tokyo' };
  const inTokyo = millrace(['run', 'flow.json', '--data', 'data'], { cwd: folder, env });
  expect(await outputOf(inTokyo)).toEqual(['12:00', 12]);
});

test('a dropped flow turns an archive of XML into pages, alike in the browser and in Node', async ({
  app,
  cli,
  folder,
}) => {
  const xml = '<all><one id="007"><who>A &amp; B</who></one><one id="8"><who>Zoë</who></one></all>';
  const names = ['../../up.xml', '/root.xml', 'notes.txt'];
  const zip = await buffer(
    Readable.from(writeArchive(names.map((name) => ({ name, content: xml })))),
  );
  const step = (id, component, input) => ({ id, component, input });
  const template = '{% for row in data %}<p>{{ row["@id"] }} {{ row.who }}</p>{% endfor %}';
  const body = [
    step('rows', '/xml/table', { source: { $input: '$' } }),
    step('page', '/text/template', { data: { $step: 'rows' }, template, name: '../page.html' }),
  ];
  const flow = JSON.stringify({
    millrace: 1,
    name: 'Pages',
    steps: [
      step('files', '/zip/unpack', { file: { $input: 'file' }, pattern: '*.xml' }),
      step('pages', '/flow/each', {
        items: { $step: 'files' },
        flow: { $literal: { steps: body, output: { $step: 'page' } } },
      }),
      step('text', '/html/extract', {
        source: { $step: 'pages', path: '$[0]' },
        fields: [{ name: 'lines', selector: 'p', all: true }],
      }),
      step('zip', '/zip/pack', { files: [{ $step: 'pages' }, { $step: 'files' }] }),
    ],
    output: [{ $step: 'text' }, { $step: 'zip' }, { $step: 'files' }, { $step: 'pages' }],
  });

  await app.drop('pages.json', Buffer.from(`\ufeff${flow}`, 'utf16le'));
  await expect(app.flowName).toHaveValue('Pages');
  await app.drop('in.zip', zip);
  await expect(app.inspector.getByText('in.zip')).toBeVisible();
  await app.run('Succeeded');
  const shown = await app.shownJson();
  expect(shown[0]).toEqual({ lines: ['007 A & B', '8 Zoë'] });
  await app.card('zip').click();
  await expect(app.results.getByText('page-2.html')).toBeVisible();

  await writeFile(join(folder, 'flow.json'), flow);
  await writeFile(join(folder, 'in.zip'), zip);
  const run = cli('run', 'flow.json', '--file', 'file=in.zip', '--out', 'a/out');
  expect(await outputOf(run)).toEqual(shown);
  expect(await readdir(join(folder, 'a'))).toEqual(['out']);
  expect((await readdir(join(folder, 'a/out'))).sort()).toEqual([
    ...['_._page-2.html', '_._page.html', 'files.zip', 'root.xml', 'up.xml'],
  ]);
});
