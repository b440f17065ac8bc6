import { once } from 'node:events';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { storeFile } from '../blobs/file.ts';
import { site } from '../engine/testing/site.ts';
import { request } from '../steps/http/request.ts';
import { plainContext } from '../steps/http/testing/context.ts';
import { nodeFetch } from './fetch.ts';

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
