import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { site } from '../../engine/testing/site.ts';
import { listRows } from '../../tables/table.ts';
import { fileNameOf } from './file-name.ts';
import { request } from './request.ts';
import { plainContext } from './testing/context.ts';

const context = plainContext();

async function ask(input, answer, own = context) {
  const api = await site(answer);
  return request.run(request.input.parse({ url: `${api.origin}/export`, ...input }), own);
}

const saying =
  (type, content, status = 200, headers = {}) =>
  (response) =>
    response.writeHead(status, { 'Content-Type': type, ...headers }).end(content);

describe('an answer', () => {
  it.each([
    ['json', 'text/html', '{"a":1}', { a: 1 }],
    ['text', 'application/json', '{"a":1}', '{"a":1}'],
    ['file', 'application/json', '{}', { kind: 'file', name: 'export', size: 2 }],
    ['file', 'text/csv', '', { kind: 'file', size: 0 }],
    ['table', 'text/csv', '', { kind: 'table', rowCount: 0 }],
  ])('is read as %s although it is %s', async (response, type, content, body) => {
    expect(await ask({ response }, saying(type, content))).toMatchObject({ body });
  });

  it.each([
    ['text/csv; charset=ISO-8859-1', Buffer.from('name;zip\nZoë;01234', 'latin1')],
    ['application/json', '{"n":1,"data":[{"name":"Zoë","zip":"01234"}]}'],
    ['application/json', '{"data":[{"a":1}],"b":{"c":[{"name":"Zoë","zip":"01234"}]}}', 'b.c'],
  ])('of type %s is read as a table (%#)', async (type, content, items) => {
    const { body } = await ask({ response: 'table', items }, saying(type, content));
    expect(await listRows(body, context)).toEqual([{ name: 'Zoë', zip: '01234' }]);
  });

  it.each([
    ['json', '<p>Hello', 'answered with what is not JSON: <p>Hello'],
    ['text', Buffer.from([0xe9]), 'bytes that are not utf-8 text'],
  ])('that is no %s fails', async (response, content, message) => {
    await expect(ask({ response }, saying('text/html', content))).rejects.toThrow(message);
  });

  it('with an accepted error is a result, and with any other a failure', async () => {
    const input = { response: 'json', acceptStatus: [404] };
    expect(await ask(input, saying('text/plain', 'Gone', 404))).toMatchObject({
      status: 404,
      body: 'Gone',
    });
    await expect(ask(input, saying('text/plain', 'Gone', 410))).rejects.toThrow('410');
  });

  it.each(['file', 'table', 'text'])(
    'that breaks off is not taken for a whole %s',
    async (response) => {
      const half = (answer) => answer.write('a,b\n1,2\n', () => answer.socket.end());
      await expect(ask({ response }, half)).rejects.toThrow('could not be read to the end');
    },
  );

  it.each([
    ['announces', (response) => response.writeHead(200, { 'Content-Length': 1e9 }).write('a')],
    [
      'unpacks to',
      saying('text/plain', gzipSync(Buffer.alloc(2e6)), 200, { 'Content-Encoding': 'gzip' }),
    ],
  ])('that %s more than the limit is refused', async (_, answer) => {
    await expect(ask({ maxMegabytes: 1 }, answer)).rejects.toThrow(
      'more than 1.0 MB. To take it, raise',
    );
  });

  it('is stored while it comes, and says how far it is', async () => {
    let finish;
    const reports = [];
    const own = { ...plainContext(), progress: (report) => reports.push(report) };
    const { put } = own.chunks;
    own.chunks.put = (...chunk) => (finish(), put.apply(own.chunks, chunk));
    const size = 2 ** 20 + 1;
    await ask(
      { response: 'file' },
      (response) => {
        response.writeHead(200, { 'Content-Length': size }).write(Buffer.alloc(size - 1));
        finish = () => response.writableEnded || response.end('!');
      },
      own,
    );
    expect(reports.at(-1)).toEqual({ done: size, total: size, unit: 'bytes' });
  });
});

it.each([
  ['attachment; filename="May; \\"final\\".csv"', 'May; _final_.csv'],
  ["attachment; filename=a.csv; filename*=UTF-8''%E2%82%AC%20rates.csv", '€ rates.csv'],
  ["attachment; filename*=iso-8859-1'en'%A3.csv", '£.csv'],
  [`inline; FILENAME=${Buffer.from('März.pdf').toString('latin1')}`, 'März.pdf'],
  ['attachment; filename="../../.profile"', 'profile'],
  ['attachment; filename="C:\\Windows\\con.txt"', '_con.txt'],
  ['attachment; filename="a%0A%E2%80%AEfdp.exe"', 'afdp.exe'],
  [`attachment; filename=${'x'.repeat(300)}.xlsx`, `${'x'.repeat(115)}.xlsx`],
  ['attachment; filename=".."', 'b c'],
])('Content-Disposition names a file safely (%#)', (value, name) => {
  const headers = new Headers({ 'Content-Disposition': value });
  expect(fileNameOf(headers, new URL('https://api.test/a%2Fb%20c?d'))).toBe(name);
});
