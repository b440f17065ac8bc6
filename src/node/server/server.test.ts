import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { WebSocket } from 'ws';
import { SIGNALLING_PATH } from '../../sync/invite.ts';
import { temporaryFolder } from '../testing/folder.ts';
import { startServer } from './server.ts';

let server;
beforeEach(async () => {
  const folder = temporaryFolder();
  const app = join(folder, 'app');
  mkdirSync(join(app, 'assets'), { recursive: true });
  for (const name of ['index.html', 'sw.js', 'assets/a-1.wasm', '../private.txt']) {
    writeFileSync(join(app, name), name);
  }
  server = await startServer({ app, port: 0, host: '127.0.0.1' });
});
afterEach(() => server.close());

describe('the app', () => {
  it.each([
    ['', 'index.html', 'text/html', 'no-cache'],
    ['sw.js', 'sw.js', 'text/javascript', 'no-cache'],
    ['assets/a-1.wasm', 'assets/a-1.wasm', 'application/wasm', 'max-age=31536000, immutable'],
    ['assets/gone.js', '404 Not Found', 'text/plain', 'no-cache'],
  ])('answers /%s with %s', async (path, body, type, caching) => {
    const response = await fetch(server.url + path);
    expect(await response.text()).toBe(body);
    expect(response.headers.get('Content-Type')).toContain(type);
    expect(response.headers.get('Cache-Control')).toBe(caching);
  });

  it.each(['/../private.txt', '/%2e%2e/private.txt', '/..%2fprivate.txt', '/%zz', '/%00'])(
    'has nothing at %s',
    async (path) => {
      const [response] = await once(get(server.url, { path }), 'response');
      expect(response.resume().statusCode).toBeOneOf([400, 404]);
    },
  );
});

describe('signalling', () => {
  const connect = (path) => new WebSocket(server.url.replace('http', 'ws') + path);
  const message = (topic, data = 'ciphertext') => ({ type: 'publish', topic, data });

  async function peer(...topics) {
    const socket = connect(SIGNALLING_PATH);
    const heard = [];
    socket.on('message', (data) => heard.push(JSON.parse(data)));
    await once(socket, 'open');
    /** Resolves, with what was heard, once the server has dealt with all that was said. */
    async function say(...messages) {
      for (const each of [...messages, { type: 'ping' }]) socket.send(JSON.stringify(each));
      while (heard.at(-1)?.type !== 'pong') await once(socket, 'message');
      return heard.splice(0).slice(0, -1);
    }
    await say({ type: 'subscribe', topics });
    return { socket, say };
  }

  it('passes a message to the other subscribers of its topic alone', async () => {
    const [ann, ben, eve] = await Promise.all([peer('ours'), peer('ours'), peer('theirs')]);
    expect(await ann.say(message('ours'))).toEqual([]);
    expect([await ben.say(), await eve.say()]).toEqual([[message('ours')], []]);
  });

  it('passes nothing to a peer that has unsubscribed', async () => {
    const [ann, ben] = await Promise.all([peer('a', 'b'), peer('a', 'b')]);
    await ben.say({ type: 'unsubscribe', topics: ['a'] });
    await ann.say(message('a'), message('b'));
    expect(await ben.say()).toEqual([message('b')]);
  });

  it('keeps a hundred topics for one peer, and no more', async () => {
    const ben = await peer(...Array.from({ length: 101 }, (_, at) => String(at)));
    await (await peer()).say(message('99'), message('100'));
    expect(await ben.say()).toEqual([message('99')]);
  });

  it.each([
    ['is not JSON', '{"type":', 1007],
    ['is null', 'null', 1007],
    ['has an unknown type', '{"type":"shout"}', 1007],
    ['has the wrong shape', '{"type":"subscribe","topics":"a"}', 1007],
    ['is not encrypted', JSON.stringify(message('a', { from: 'ann' })), 1007],
    [
      'is too large',
      JSON.stringify(message('a', 'x'.repeat(70_000))),
      expect.toBeOneOf([1006, 1009]),
    ],
  ])('drops a peer whose message %s, and serves the others', async (_, text, code) => {
    const [ann, ben, eve] = await Promise.all([peer('a'), peer('a'), peer('a')]);
    eve.socket.send(text);
    expect((await once(eve.socket, 'close'))[0]).toEqual(code);
    await ann.say(message('a'));
    expect(await ben.say()).toEqual([message('a')]);
  });

  it('takes no socket at another path', async () => {
    await expect(once(connect('elsewhere'), 'open')).rejects.toThrow('socket hang up');
  });
});
