import { once } from 'node:events';
import { createServer } from 'node:http';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { storeFile } from '../blobs/file.ts';
import { site } from '../engine/testing/site.ts';
import { request } from '../steps/http/request.ts';
import { plainContext } from '../steps/http/testing/context.ts';
import { directFetch, nodeFetch } from './fetch.ts';

const context = plainContext(nodeFetch);
const text = 'abcde'.repeat(2 ** 20);
const file = await storeFile(context.blobs, 'big.txt', Buffer.from(text));

const upload = (url, more = {}) =>
  request.run(request.input.parse({ url, method: 'POST', body: file, ...more }), context);

describe('a large file', () => {
  it('is sent whole, with its length, and its answer is read', async () => {
    const api = await site((response) =>
      response.writeHead(201, { 'Content-Encoding': 'gzip' }).end(gzipSync('stored')),
    );
    expect(await upload(api.origin, { body: { é: 1 }, files: { file } })).toMatchObject({
      status: 201,
      body: 'stored',
    });
    const [{ headers, body }] = api.requests;
    expect(headers['content-length']).toBe(String(Buffer.byteLength(body)));
    const form = await new Response(body, { headers }).formData();
    expect((await form.get('file').text()) === text).toBe(true);
  });

  it.each([
    [307, 'POST', text.length],
    [303, 'GET', 0],
  ])(
    'follows a %i to another origin as a %s, without credentials',
    async (status, method, length) => {
      const other = await site((response) => response.writeHead(204).end());
      const api = await site((response) =>
        response.writeHead(status, { Location: other.origin }).end(),
      );
      expect(await upload(api.origin, { auth: { type: 'bearer', token: 'abc' } })).toMatchObject({
        status: 204,
        body: null,
      });
      const [seen] = other.requests;
      expect([seen.method, seen.body.length, seen.headers.authorization]).toEqual([
        method,
        length,
        undefined,
      ]);
    },
  );

  it('fails with the status of a server that refuses it unread', async () => {
    const server = createServer((_, response) => response.writeHead(413).end('Too large'));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close().closeAllConnections());
    await expect(upload(`http://127.0.0.1:${server.address().port}`)).rejects.toThrow(
      /413.*Too large/,
    );
  });

  it('that is not on this device says so', async () => {
    const body = { ...file, blob: '0'.repeat(64) };
    await expect(upload((await site()).origin, { body })).rejects.toThrow('is not on this device');
  });
});

describe("the command line's request", () => {
  const ask = (url, more = {}, send = directFetch) =>
    request.run(request.input.parse({ url, ...more }), plainContext(send));

  it.each([
    { method: 'GET', headers: { Accept: 'text/csv', Host: 'other.test' }, query: { q: 'é' } },
    { method: 'HEAD' },
    { method: 'POST' },
    { method: 'DELETE', body: { a: 'é' } },
    { method: 'POST', body: 'a', query: { to: 302 } },
    { method: 'PUT', body: 'a', query: { to: 301 } },
  ])("is what Node's fetch would send, and gives the same: %j", async (input) => {
    const api = await site((response, { url }) => {
      response.sendDate = false;
      const headers = { Location: '/moved', 'Set-Cookie': ['a=1', 'b=2'] };
      response.writeHead(Number(/to=(\d+)/.exec(url)?.[1] ?? 200), headers).end('ok');
    });
    const both = [];
    for (const send of [fetch, directFetch]) {
      const { status, body, headers } = await ask(api.origin, input, send);
      const seen = api.requests
        .splice(0)
        .map((it) => ({ ...it, headers: { ...it.headers, connection: '' } }));
      both.push([status, body, headers['set-cookie'], seen]);
    }
    expect(both[1]).toEqual(both[0]);
  });

  it.each([
    ['deflate', deflateSync('é'), 'é'],
    ['deflate', deflateRawSync('é'), 'é'],
    ['gzip, br', brotliCompressSync(gzipSync('é')), 'é'],
    ['gzip', '', null],
    ['identity', 'é', 'é'],
  ])('unpacks %s (%#)', async (coding, content, body) => {
    const api = await site((response) =>
      response.writeHead(200, { 'Content-Encoding': coding }).end(content),
    );
    expect((await ask(api.origin)).body).toBe(body);
  });

  it.each([
    ['Transfer-Encoding: chunked', '1\r\na\r\n', 'the connection broke'],
    ['Content-Length: 9', 'a', 'the connection broke'],
    ['Content-Encoding: gzip', gzipSync('abc').subarray(0, 12), 'unexpected end of file'],
  ])('sees a body break off on a closing connection, with %s', async (header, start, reason) => {
    const head = Buffer.from(`HTTP/1.1 200 OK\r\nConnection: close\r\n${header}\r\n\r\n`);
    const api = await site(({ socket }) => socket.end(Buffer.concat([head, Buffer.from(start)])));
    await expect(ask(api.origin)).rejects.toThrow(`could not be read to the end: ${reason}`);
  });

  it('hangs up in the middle of a body when it is aborted', async () => {
    let closed;
    const api = await site((response) => {
      closed = once(response, 'close');
      response.write('a');
    });
    const own = { ...plainContext(directFetch), progress: () => own.controller.abort() };
    await expect(request.run(request.input.parse({ url: api.origin }), own)).rejects.toThrow();
    await closed;
  });
});
