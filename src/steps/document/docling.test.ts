import { afterEach, beforeEach, expect, it } from 'vitest';
import { pdfOf, scan } from '../../documents/testing/pdf.ts';
import { DoclingMock } from './testing/docling-mock.ts';
import { documentWorld, flowWith, opened, resultOf, store } from './testing/documents.ts';

const pdf = pdfOf([[scan]]);
let server, world, input;
beforeEach(async () => {
  server = await new DoclingMock().start();
  world = documentWorld();
  input = { file: await store(world, pdf, 'scan.pdf'), url: server.url };
});
afterEach(() => server.stop());

const docling = async (more = {}) =>
  opened(world, await resultOf(world, 'docling', { ...input, ...more }));

it('uploads the file with its options, and numbers pages past an empty one', async () => {
  const options = { ocr: 'always', languages: ['de', 'en'], options: { table_mode: 'fast' } };
  expect(await docling({ ...options, url: `${server.url}/ui/` })).toMatchObject({
    name: 'scan.md',
    title: 'Invoice',
    pageCount: 3,
    pages: server.pages,
  });
  const [form] = server.uploads;
  expect(Buffer.from(await form.get('files').arrayBuffer())).toEqual(pdf);
  expect(form.getAll('ocr_lang')).toEqual(['de', 'en']);
  expect(Object.fromEntries(form)).toMatchObject({ force_ocr: 'true', table_mode: 'fast' });
});

it('goes on asking after a crash, and does not send the file again', async () => {
  server.taskStatus = 'started';
  await world.start(flowWith('docling', input));
  await world.untilStatus('step', 'waiting');
  world.crash();
  server.taskStatus = 'success';
  const { output } = await world.outcome(await world.boot().resume('run'));
  expect(output.pageCount).toBe(3);
  expect(server.uploads).toHaveLength(1);
});

it('says so if the server has forgotten the task', async () => {
  server.taskStatus = 'started';
  await world.start(flowWith('docling', input));
  await world.untilStatus('step', 'waiting');
  server.tasks.clear();
  expect((await world.outcome(await world.restart())).error.message).toContain(
    'no longer has the task',
  );
});

it('converts at once on a server without tasks', async () => {
  server.isSyncOnly = true;
  expect((await docling()).pages).toEqual(server.pages);
});

it('sends a secret key only where it is bound, and records it nowhere', async () => {
  server.apiKey = 'key-0123456789';
  const apiKey = { $secret: 'DOCLING' };
  world.secrets = [{ name: 'DOCLING', value: server.apiKey, origins: [] }];
  await expect(docling({ apiKey })).rejects.toThrow('DOCLING');
  expect(server.uploads).toEqual([]);

  world.secrets[0].origins = [server.url];
  expect((await world.run(flowWith('docling', { ...input, apiKey }))).output.pageCount).toBe(3);
  expect(JSON.stringify(world.journal.entries('run'))).not.toContain(server.apiKey);
});

it('gives no page numbers rather than wrong ones', async () => {
  const layout = { pages: { 1: { page_no: 1 }, 2: { page_no: 2 } } };
  server.result = { document: { md_content: 'Text', json_content: layout } };
  expect(await docling()).toMatchObject({ markdown: 'Text\n', pageCount: null });
});

it.each([
  ['a refused key', { apiKey: 'right' }, /answered 401.*Check "apiKey"/],
  ['a failed task', { taskStatus: 'failure' }, 'Docling could not convert "scan.pdf"'],
  [
    'a failed result',
    { result: { status: 'failure', errors: [{ error_message: 'Bad page.' }] } },
    'Bad page.',
  ],
  ['a result without text', { pages: ['<!-- image -->'] }, 'found no text'],
])('explains %s', async (_, settings, message) => {
  Object.assign(server, settings);
  await expect(docling()).rejects.toThrow(message);
});

it('says that the server is not there', async () => {
  server.stop();
  await expect(docling()).rejects.toThrow(/POST http:.*\/v1\/convert\/file\/async got no answer/);
});
