import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { storeFile } from '../../blobs/file.ts';
import { store } from '../../tables/testing/tables.ts';
import { request } from './request.ts';
import { plainContext } from './testing/context.ts';

let server, origin, context, received, respond;

beforeEach(async () => {
  context = plainContext();
  received = [];
  respond = (response) => response.end();
  server = createServer(async (incoming, response) => {
    const { method, url, headers } = incoming;
    received.push({ method, url, headers, body: await text(incoming) });
    respond(response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  origin = `http://127.0.0.1:${server.address().port}`;
});
afterEach(() => server.close().closeAllConnections());

const send = ({ path = '/', ...input } = {}) =>
  request.run(request.input.parse({ url: origin + path, ...input }), context);

async function sent(input) {
  await send(input);
  return received.at(-1);
}

function answer(type, body, status = 200) {
  respond = (response) =>
    response.writeHead(status, type ? { 'Content-Type': type } : {}).end(body);
}

describe('a request', () => {
  it('adds its query to the one that the URL has', async () => {
    const query = { q: 'a&b é', id: [1, 2], gone: null };
    const { url } = await sent({ path: '/find?raw=a%20b,c', query });
    expect(url).toBe('/find?raw=a%20b,c&q=a%26b+%C3%A9&id=1&id=2');
  });

  it.each([
    [{ a: [1] }, undefined, 'application/json', '{"a":[1]}'],
    [false, undefined, 'application/json', 'false'],
    ['é', undefined, 'text/plain; charset=utf-8', 'é'],
    ['<a/>', 'text/xml', 'text/xml', '<a/>'],
    [{ a: 'b c', n: [1, 2] }, 'application/x-www-form-urlencoded', undefined, 'a=b+c&n=1&n=2'],
  ])('sends the body %j', async (body, given, type, content) => {
    const headers = { 'content-type': given ?? null };
    expect(await sent({ method: 'post', body, headers })).toMatchObject({
      method: 'POST',
      headers: { 'content-type': type ?? given },
      body: content,
    });
  });

  it('sends a file as its bytes, and a table as its rows', async () => {
    const file = await storeFile(context.blobs, 'a.csv', Buffer.from('a\n1'));
    expect(await sent({ method: 'PUT', body: file })).toMatchObject({
      headers: { 'content-type': 'text/csv' },
      body: 'a\n1',
    });
    const body = { rows: await store([{ a: 1 }], context) };
    expect((await sent({ method: 'PUT', body })).body).toBe('{"rows":[{"a":1}]}');
  });

  it.each([
    ['GET', 'idempotent', undefined],
    ['HEAD', 'idempotent', undefined],
    ['PUT', 'idempotent', undefined],
    ['DELETE', 'idempotent', undefined],
    ['POST', 'once', 'key'],
    ['PATCH', 'once', 'key'],
  ])('by %s is %s, and sends a key only if it needs and has one', async (method, effects, key) => {
    expect(request.effects({ method })).toBe(effects);
    expect((await sent({ method })).headers['idempotency-key']).toBeUndefined();
    context.idempotencyKey = 'key';
    expect((await sent({ method })).headers['idempotency-key']).toBe(key);
  });

  it('is not sent if it is malformed', async () => {
    await expect(send({ body: 'a' })).rejects.toThrow('A GET request cannot have a body.');
    await expect(send({ headers: { a: 'b\nc' } })).rejects.toThrow(
      'The header "a" has a character',
    );
    const url = origin.replace('//', '//ann:pw@');
    await expect(send({ url })).rejects.toThrow('The URL holds a user name or password.');
    expect(() => request.input.parse({ url: 'data:,a' })).toThrow('starts with https://');
    expect(received).toEqual([]);
  });

  it('hangs up when it is aborted', async () => {
    const closed = new Promise((resolve) => {
      respond = (response) => {
        response.on('close', resolve);
        context.controller.abort();
      };
    });
    await expect(send()).rejects.toThrow('aborted');
    await closed;
  });
});

describe('a response', () => {
  it('has its status and all its headers', async () => {
    respond = (response) => response.writeHead(204, { 'Set-Cookie': ['a=1', 'b=2'] }).end();
    const headers = { 'set-cookie': 'a=1, b=2' };
    expect(await send()).toMatchObject({ status: 204, headers, body: null });
  });

  it.each([
    ['application/problem+json', '\uFEFF{"a":1}', { a: 1 }],
    ['application/json', 'not quite', 'not quite'],
    ['text/plain', '{"a":1}', '{"a":1}'],
    ['text/csv; charset="Windows-1252"', Buffer.from([0x80, 0xe9]), '€é'],
    [undefined, 'bare', 'bare'],
  ])('of type %s is read (%#)', async (type, content, body) => {
    answer(type, content);
    expect((await send()).body).toEqual(body);
  });

  it('keeps the digits of a long id that is sent on', async () => {
    answer('application/json', '{"id":9007199254740993}');
    const { body } = await send();
    expect((await sent({ method: 'POST', body })).body).toBe('{"id":9007199254740993}');
  });

  it.each([
    ['is binary', 'image/png', Buffer.from([1, 2, 3])],
    ['is not in its encoding', 'text/plain', Buffer.from([0xe9])],
    ['is over 16 MB', 'text/plain', Buffer.alloc(17 * 2 ** 20, 'abc')],
  ])('that %s becomes a file', async (_, mediaType, bytes) => {
    answer(mediaType, bytes);
    const { body } = await send({ path: '/files/May%20report' });
    expect(body).toMatchObject({ kind: 'file', name: 'May report', mediaType });
    expect(bytes.equals(await context.blobs.bytes(body.blob))).toBe(true);
  });

  it('of 400 or more fails with what the server said, and without the query', async () => {
    answer('text/plain', 'No such\n  customer', 404);
    await expect(send({ path: '/a?key=secret' })).rejects.toHaveProperty(
      'message',
      `GET ${origin}/a answered 404 Not Found: No such customer`,
    );
  });

  it.each([
    [200, 'answered 200, but its body could not be read to the end'],
    [503, 'answered 503 Service Unavailable.'],
  ])('of %i that breaks off says so', async (status, message) => {
    respond = (response) =>
      response.writeHead(status, { 'Content-Length': 99 }).write('a', () => response.socket.end());
    await expect(send()).rejects.toThrow(`GET ${origin}/ ${message}`);
  });

  it('that never comes names the call', async () => {
    respond = (response) => response.destroy();
    await expect(send()).rejects.toThrow(`GET ${origin}/ got no answer`);
  });
});
