import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { networkContext } from '../../engine/testing/secrets.ts';
import { worldWithKey } from '../../engine/testing/sender.ts';
import { flowOf } from '../../engine/testing/world.ts';
import { tableContext } from '../../tables/testing/tables.ts';
import { endpointOf } from './chat-endpoint.ts';
import { openai } from './chat.ts';

const KEY = 'sk-made-up-for-this-test';
const messages = [{ role: 'user', content: 'Hi' }];

describe('a chat', () => {
  let server, base, received, reply;

  beforeEach(async () => {
    received = [];
    reply = [200, { choices: [{ message: { content: 'Hello' } }] }];
    server = createServer(async (request, response) => {
      const { url, headers } = request;
      received.push({ url, key: headers.authorization, body: await json(request) });
      const [status, body, more] = reply;
      response.writeHead(status, { 'Content-Type': 'application/json', ...more });
      response.end(JSON.stringify(body));
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    base = `http://127.0.0.1:${server.address().port}/v1`;
  });
  afterEach(() => server.close().closeAllConnections());

  const ask = (input, environment?) =>
    openai.run(openai.input.parse({ messages, ...input }), {
      ...tableContext(),
      ...networkContext(openai),
      machine: environment && { environment },
    });

  it('goes where the step says, with its settings', async () => {
    const settings = { model: 'small', max_tokens: 5, temperature: 0 };
    const answer = await ask({ base_url: `${base}/?v=2`, api_key: KEY, ...settings });
    expect(answer).toEqual({ response: 'Hello' });
    expect(received).toEqual([
      { url: '/v1/chat/completions?v=2', key: `Bearer ${KEY}`, body: { messages, ...settings } },
    ]);
  });

  it('takes what the step leaves out from the environment', async () => {
    await ask({}, { OPENAI_BASE_URL: base, OPENAI_MODEL: 'big', OPENAI_API_KEY: `${KEY}\n` });
    expect(received).toMatchObject([{ key: `Bearer ${KEY}`, body: { model: 'big' } }]);
  });

  it("keeps the environment's key from an address that the flow names", async () => {
    reply = [401, null];
    await expect(ask({ base_url: base }, { OPENAI_API_KEY: KEY })).rejects.toThrow(
      'answered 401. A step with its own "base_url" needs its own "api_key".',
    );
    expect(received).toMatchObject([{ key: undefined }]);
  });

  it('follows no redirect', async () => {
    reply = [307, null, { Location: '/elsewhere' }];
    await expect(ask({ base_url: base })).rejects.toThrow('got no answer');
    expect(received).toHaveLength(1);
  });

  it.each([
    [401, { error: { message: `Bad key ${KEY}` } }, 'answered 401: Bad key [key]'],
    [500, `${'x'.repeat(490)}${KEY}`, 'x[key]'],
    [200, { echo: KEY }, 'answered without a message: {"echo":"[key]"}'],
  ])('leaves the key out of what a server says with %i', async (status, body, message) => {
    reply = [status, body];
    const failure = (...given) => ask(...given).catch((thrown) => thrown.message);
    const ofEnvironment = await failure({}, { OPENAI_BASE_URL: base, OPENAI_API_KEY: KEY });
    const ofStep = await failure({ base_url: base, api_key: KEY });
    expect(ofEnvironment).toContain(message);
    expect(ofStep).toMatch(/\[(key\]|redacted:)/);
    expect(ofEnvironment + ofStep).not.toContain('sk-');
  });

  it('takes its key from a secret that is bound to its address', async () => {
    const world = worldWithKey(KEY, new URL(base).origin);
    world.types.push(openai);
    world.boot();
    const input = { messages, base_url: base, api_key: { $secret: 'KEY' } };
    await world.run(flowOf([{ id: 'ask', component: openai.name, input }]));
    expect(received).toMatchObject([{ key: `Bearer ${KEY}` }]);
    expect(world.recorded()).not.toContain(KEY);
  });
});

describe('the endpoint', () => {
  it("is OpenAI's when only a key is set", () => {
    const { url, ...rest } = endpointOf({ base_url: '' }, { OPENAI_API_KEY: KEY });
    expect(url.href).toBe('https://api.openai.com/v1/chat/completions');
    expect(rest).toEqual({ model: 'gpt-4o-mini', key: KEY });
  });

  it.each([
    ['http://a.test', '/chat/completions'],
    ['http://a.test/v1/chat/completions', '/v1/chat/completions'],
  ])('at %s has the path %s', (base_url, path) => {
    expect(endpointOf({ base_url }, undefined).url.pathname).toBe(path);
  });

  it.each([
    [{ api_key: KEY }, undefined, 'Here it needs "base_url"'],
    [{}, {}, 'Set OPENAI_API_KEY'],
    [{}, { OPENAI_BASE_URL: 'localhost:80' }, 'OPENAI_BASE_URL must be an address'],
    [{ base_url: 'http://me:pass@a.test' }, {}, 'holds a user name or password'],
    [{ api_key: 'a\nb' }, {}, 'such as a line break'],
  ])('is refused for %j in %j', (input, environment, message) => {
    expect(() => endpointOf(input, environment)).toThrow(message);
  });
});
