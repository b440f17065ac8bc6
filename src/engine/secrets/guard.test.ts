import { describe, expect, it } from 'vitest';
import { StepFailure } from '../outcomes.ts';
import { ENCODINGS, leaksOf } from '../testing/encodings.ts';
import { KEY, send, template, TOKEN, VALUE, worldWithKey } from '../testing/sender.ts';
import { site } from '../testing/site.ts';
import { control, flowOf, step } from '../testing/world.ts';

const MARK = '[redacted:KEY]';

describe('a secret', () => {
  it('reaches its server as it is, while the journal has its name', async () => {
    const api = await site();
    const world = worldWithKey(VALUE, api.origin);
    const url = template(`${api.origin}/{{ secrets.KEY }}/{{ 1 + 1 }}?key={{secrets["KEY"]}}`);
    const headers = { authorization: template('Bearer {{ secrets.KEY }}') };
    await world.sendOne({ url, method: 'POST', headers, body: KEY });

    const [seen] = api.requests;
    const { pathname, searchParams } = new URL(seen.url, api.origin);
    expect(decodeURIComponent(pathname)).toBe(`/${VALUE}/2`);
    expect([searchParams.get('key'), seen.body]).toEqual([VALUE, VALUE]);
    expect(seen.headers.authorization).toBe(`Bearer ${VALUE}`);
    expect(world.recorded()).toContain('Bearer ⟦secret:KEY⟧');
    expect(leaksOf(VALUE, world.recorded())).toEqual([]);
  });

  it('may be the whole URL', async () => {
    const api = await site((response, { url }) => response.end(`No ${url}`));
    const world = worldWithKey(`${api.origin}/hooks/${TOKEN}`, api.origin);
    const { output } = await world.sendOne({ url: KEY });
    expect([api.requests[0].url, output.text]).toEqual([`/hooks/${TOKEN}`, `No /${MARK}`]);
  });

  it.each(['⟦secret:KEY⟧', '⟦secret::KEY⟧', '⟦secret:', '{{ secrets.KEY }}', MARK])(
    'is not what data gets by spelling %s',
    async (cell) => {
      const api = await site();
      const world = worldWithKey(TOKEN, api.origin);
      const request = { url: api.origin, method: 'POST' };
      const steps = [
        send('with', {
          ...request,
          body: template('{{ input.cell }}{{ secrets.KEY }}{{ input.cell }}'),
        }),
        send('without', { ...request, body: { $input: 'cell' } }, { after: ['with'] }),
      ];
      await world.run(flowOf(steps), { input: { cell } });
      expect(api.requests.map(({ body }) => body)).toEqual([cell + TOKEN + cell, cell]);
    },
  );

  it('is not what data gets by being a reference', async () => {
    const world = worldWithKey(TOKEN, 'https://api.test');
    world.handlers.send = ({ input }) => input.body;
    const input = { url: 'https://api.test', headers: { key: KEY }, body: { $input: '$' } };
    expect((await world.sendOne(input, {}, { input: KEY })).output).toEqual(KEY);
  });

  it('keeps a run from starting while it is missing, or bound elsewhere', async () => {
    const world = worldWithKey(TOKEN, 'https://api.test');
    const inLoop = send('call', { url: 'https://api.test', body: { $secret: 'OTHER' } });
    const loop = control('loop', 'each', { items: [1], flow: [inLoop] });
    const astray = send('astray', { url: { $variable: 'url' }, body: KEY });
    const variables = { url: 'http://api.test/' };
    await expect(world.start(flowOf([step('first'), astray, loop]), { variables })).rejects.toThrow(
      [
        `Step "astray": The secret "KEY" may be sent only to https://api.test, and not to http://api.test. Check the step's URL. Allow it.`,
        'Step "call": The secret "OTHER" is not set. Add it.',
      ].join('\n'),
    );
    expect(world.called).toEqual([]);
  });

  it('fails its step for good, with no request, if the URL turns out to be another', async () => {
    const [api, other] = [await site(), await site()];
    const world = worldWithKey(TOKEN, api.origin);
    const url = { $expr: JSON.stringify(other.origin) };
    const { error } = await world.sendOne(
      { url, headers: { key: KEY } },
      { retry: { maxRetries: 3 } },
    );
    expect(error).toMatchObject({
      code: 'SECRET_UNAVAILABLE',
      message: expect.stringContaining(`not to ${other.origin}`),
    });
    expect(world.state().step({ step: 'call' }).main.attempts).toBe(1);
    expect(other.requests).toEqual([]);
  });

  it('cannot become part of a host, even below a wildcard', async () => {
    const world = worldWithKey(TOKEN, 'https://*.api.test');
    world.handlers.send = () => 'opened';
    const { error } = await world.sendOne({
      url: template('{{ "https://" }}{{ secrets.KEY }}.api.test/'),
    });
    expect(error.message).toContain('has a secret in its host');
  });

  it('goes to no other origin through the fetch that came with it', async () => {
    const [api, other] = [await site(), await site()];
    const world = worldWithKey(TOKEN, api.origin);
    world.handlers.send = ({ input, fetch }) => fetch(other.origin, input);
    const { error } = await world.sendOne({ url: api.origin, headers: { key: KEY } });
    expect([error.code, other.requests]).toEqual(['SECRET_UNAVAILABLE', []]);
  });

  it('has its new value in the next attempt, also after a crash', async () => {
    const api = await site((response, { headers }) =>
      headers.key === TOKEN ? response.destroy() : response.end(),
    );
    const world = worldWithKey(TOKEN, api.origin);
    const retry = { maxRetries: 1, delay: 1000 };
    await world.start(
      flowOf([send('call', { url: api.origin, headers: { key: KEY } }, { retry })]),
    );
    await world.until(() => world.recorded().includes('task.failed'));
    world.secrets[0].value = 'the-new-value';
    world.crash();
    world.clock.set(5000);
    expect((await world.outcome(await world.boot().resume('run'))).status).toBe('succeeded');
    expect(api.requests.map(({ headers }) => headers.key)).toEqual([TOKEN, 'the-new-value']);
  });

  it('serves items, child runs, status checks, fallbacks and compensations', async () => {
    const api = await site();
    const world = worldWithKey(TOKEN, api.origin);
    const input = (path) => ({ url: `${api.origin}/${path}`, headers: { key: KEY } });
    const call = (path) => ({ component: '/send', input: input(path) });
    const done = [{ field: 'status', operator: 'eq', value: 200 }];
    const steps = [
      control('loop', 'each', { items: [1], flow: [send('item', input('item'))] }),
      control('child', 'start', { wait: true, flow: [send('inner', input('child'))] }),
      step('polled', { status: { ...call('status'), done }, compensate: call('undo') }),
      step('shaky', { onError: { action: 'fallback', ...call('fallback') } }),
      step('last', { after: ['loop', 'child', 'polled', 'shaky'] }),
    ];
    world.fail('shaky');
    world.fail('last');
    await world.run(flowOf(steps));
    expect(api.requests.map(({ url, headers }) => `${url} ${headers.key}`).sort()).toEqual(
      ['child', 'fallback', 'item', 'status', 'undo'].map((path) => `/${path} ${TOKEN}`),
    );
    expect(world.recorded()).not.toContain(TOKEN);
  });
});

describe('an echo', () => {
  it('is redacted in the status text, the headers and the body, and the log says so', async () => {
    const all = Object.values(ENCODINGS).map((encode) => encode(VALUE));
    const api = await site((response) =>
      response
        .writeHead(999, `Bad ${all[1]}`, { 'X-Echo': VALUE, 'Set-Cookie': all[1] })
        .end(all.join('\n')),
    );
    const world = worldWithKey(VALUE, api.origin);
    const { output } = await world.sendOne({ url: api.origin, headers: { key: KEY } });
    expect(output).toMatchObject({ status: 999, statusText: `Bad ${MARK}` });
    expect(Object.fromEntries(output.headers)).toMatchObject({
      'x-echo': MARK,
      'set-cookie': MARK,
    });
    expect(output.text.split('\n').filter((line) => !line.includes(MARK))).toEqual([]);
    expect(leaksOf(VALUE, world.recorded())).toEqual([]);
    expect(world.state().step({ step: 'call' }).main.logs).toEqual([
      `The server's answer held the secret "KEY", which was redacted.`,
    ]);
  });

  it('is redacted for a later step that names no secret', async () => {
    const api = await site((response) => response.end(`Last key: ${TOKEN}`));
    const { output } = await worldWithKey(TOKEN, api.origin).sendOne({ url: api.origin });
    expect(output.text).toBe(`Last key: ${MARK}`);
  });

  it('is not looked for at another origin, which could then test guesses', async () => {
    const other = await site((response) => response.end(TOKEN));
    const { output } = await worldWithKey(TOKEN, 'https://api.test').sendOne({ url: other.origin });
    expect(output.text).toBe(TOKEN);
  });

  it.each(['returns', 'throws'])(
    'gets into nothing that a handler leaves when it %s',
    async (end) => {
      const world = worldWithKey(TOKEN, 'https://api.test');
      world.handlers.send = async ({ input: { body } }, context) => {
        // Each is cut short in the middle of the secret.
        context.log(`${'.'.repeat(990)}${body}`);
        context.note('seen', { [body]: body });
        await context.checkpoint('part', async () => [body]);
        if (end === 'returns') return { name: `${body}.csv` };
        throw new StepFailure(`${'.'.repeat(3990)}${body}`, { details: { body }, trace: body });
      };
      await world.sendOne({ url: 'https://api.test', body: KEY });
      expect(world.recorded()).toContain(MARK);
      expect(world.recorded()).not.toContain(TOKEN.slice(0, 8));
    },
  );

  it('of a token that the flow holds itself stays out of messages, and in results', async () => {
    const world = worldWithKey(VALUE, 'https://api.test');
    world.handlers.send = ({ input }, { log }) => (
      log(`Sent ${input.headers.Authorization}`),
      input
    );
    const input = { url: 'https://api.test', headers: { Authorization: `Bearer ${TOKEN}` } };
    expect((await world.sendOne(input)).output).toEqual(input);
    expect(world.state().step({ step: 'call' }).main.logs).toEqual([
      'Sent Bearer [redacted:TOKEN]',
    ]);
  });

  it('of such a token in a refusal is gone before a step can quote a part of it', async () => {
    const api = await site((response) => response.writeHead(401).end(`No ${TOKEN}`));
    const input = { url: api.origin, headers: { Authorization: `Bearer ${TOKEN}` } };
    expect((await worldWithKey(VALUE).sendOne(input)).output.text).toBe('No [redacted:TOKEN]');
  });

  it.each([
    ['a link', (key) => `/next?key=${encodeURIComponent(key)}&page=2`],
    ['a cursor', (key) => `2:${key}`],
    ['a cursor in base64', (key) => Buffer.from(`{"page":2,"key":"${key}"}`).toString('base64')],
  ])('in %s can be kept in a checkpoint and still be used', async (_, cursorOf) => {
    const api = await site((response) => response.end(cursorOf(VALUE)));
    const world = worldWithKey(VALUE, api.origin);
    let restored;
    world.handlers.send = async ({ fetch, original, seal, unseal }, { checkpoint }) => {
      const next = async () => seal(await original(await fetch(api.origin)).text());
      restored = await unseal(await checkpoint('page', next));
    };
    await world.sendOne({ url: api.origin, body: KEY });
    expect(restored).toBe(cursorOf(VALUE));
    expect(leaksOf(VALUE, world.recorded())).toEqual([]);
  });
});
