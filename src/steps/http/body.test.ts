import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { storeFile } from '../../blobs/file.ts';
import { site } from '../../engine/testing/site.ts';
import { store } from '../../tables/testing/tables.ts';
import { prepare } from './prepare.ts';
import { request } from './request.ts';
import { plainContext } from './testing/context.ts';
import { call, HttpWorld, json } from './testing/world.ts';

const context = plainContext();
const FORM = 'application/x-www-form-urlencoded';
const note = { name: 'a.txt', text: 'é' };

/** The request as a server would read it. */
async function prepared(input) {
  const parsed = request.input.parse({ url: 'https://api.test/', method: 'POST', ...input });
  const { url, headers, method, content } = await prepare(parsed, context);
  return new Request(url, { method, headers, body: content });
}

describe('a body', () => {
  it.each([
    ['json', '{"a": 1.0}', 'application/json', '{"a": 1.0}'],
    ['json', note, 'application/json', '{"name":"a.txt","text":"é"}'],
    ['form', { a: 'b&c', n: [1, 2] }, FORM, 'a=b%26c&n=1&n=2'],
    ['form', 'a=b c', FORM, 'a=b c'],
    ['text', 7, 'text/plain; charset=utf-8', '7'],
    ['file', note, 'text/plain', 'é'],
  ])('is sent as %s: %j', async (bodyType, body, type, text) => {
    const sent = await prepared({ bodyType, body });
    expect([sent.headers.get('Content-Type'), await sent.text()]).toEqual([type, text]);
  });

  it('that does not fit its type is refused', async () => {
    const table = await store([{ a: 1 }], context);
    const file = await storeFile(context.blobs, 'a.csv', Buffer.from('a'));
    for (const [input, message] of [
      [{ bodyType: 'json', body: '{"a": 1,}' }, 'not valid JSON'],
      [{ bodyType: 'file', body: table }, 'is a table. Put a /table/write step in between'],
      [{ bodyType: 'file' }, 'There is no file to send'],
      [{ bodyType: 'form', body: { file } }, 'only a multipart form can carry'],
      [{ bodyType: 'multipart', body: file }, 'asks for named fields, but the body is a file'],
      [{ bodyType: 'multipart', body: { table } }, 'The field "table" is a table'],
      [{ bodyType: 'json', files: { file } }, 'Only a multipart form has "files"'],
    ])
      await expect(prepared(input)).rejects.toThrow(message);
  });

  it('is a multipart form of fields and files', async () => {
    const file = await storeFile(context.blobs, 'März.csv', Buffer.from([0, 255, 13, 10]));
    const headers = { 'content-type': 'multipart/form-data' };
    const body = { n: [1, 2], meta: { a: true }, gone: null };
    const form = await (await prepared({ headers, body, files: { up: [file, note] } })).formData();
    expect([...form.keys()]).toEqual(['n', 'n', 'meta', 'up', 'up']);
    expect([...form.getAll('n'), form.get('meta')]).toEqual(['1', '2', '{"a":true}']);
    expect(form.get('up')).toMatchObject({ name: 'März.csv', type: 'text/csv' });
    expect([...new Uint8Array(await form.get('up').arrayBuffer())]).toEqual([0, 255, 13, 10]);
  });

  it('keeps any name and any text inside its own part', async () => {
    const unit = fc.constantFrom('"', '\r\n', '\n', '--', 'millrace-', '; name=', 'é', 'a');
    const text = fc.string({ unit, minLength: 1 });
    const holds = fc.asyncProperty(text, text, async (name, value) => {
      const sent = await prepared({ body: { [name]: value }, files: { f: { name, text: value } } });
      const [field, [, file], ...more] = await sent.formData();
      expect([field, file.name, await file.text(), more]).toEqual([[name, value], name, value, []]);
    });
    await fc.assert(holds, { seed: 4, numRuns: 50 });
  });

  it.each([
    ['asReceived', '{"id":9007199254740993,"id_str":"9007199254740993"}'],
    ['text', '{"id":"9007199254740993","id_str":"9007199254740993"}'],
    ['numbers', '{"id":9007199254740993,"id_str":9007199254740993}'],
  ])('passes on the digits of a long number: %s', async (longNumbers, sent) => {
    const api = await site((response) =>
      json(response, '{"id":9007199254740993,"id_str":"9007199254740993"}'),
    );
    const body = { $step: 'get', path: 'body' };
    const steps = [
      call({ url: api.origin }, { id: 'get' }),
      call({ url: api.origin, method: 'PUT', body, longNumbers }),
    ];
    await new HttpWorld().run({ millrace: 1, steps });
    expect(api.requests[1].body).toBe(sent);
  });
});

describe('authentication', () => {
  it.each([
    [{ type: 'bearer', token: 'abc' }, 'Authorization', 'Bearer abc'],
    [{ type: 'bearer', token: 'Bearer abc' }, 'Authorization', 'Bearer abc'],
    [{ type: 'basic', username: 'zoë', password: 'a:b' }, 'Authorization', 'Basic em/DqzphOmI='],
    [{ type: 'header', name: 'X-Key', value: 'abc' }, 'X-Key', 'abc'],
  ])('%j is a header', async (auth, name, value) => {
    expect((await prepared({ auth })).headers.get(name)).toBe(value);
  });

  it('is refused without its token', () => {
    expect(() => request.input.parse({ url: 'https://a.test', auth: { type: 'bearer' } })).toThrow(
      'token',
    );
  });

  it('takes a secret, which an echo does not give away', async () => {
    const api = await site((response, { headers }) => json(response, [headers.authorization]));
    const world = new HttpWorld();
    world.secrets = [{ name: 'PW', value: 'correct horse', origins: [api.origin] }];
    const auth = { type: 'basic', username: 'ann', password: { $secret: 'PW' } };
    const { body } = await world.request({ url: api.origin, auth });
    expect(api.requests[0].headers.authorization).toBe(`Basic ${btoa('ann:correct horse')}`);
    expect(body[0]).toContain('[redacted:PW]');
  });
});
