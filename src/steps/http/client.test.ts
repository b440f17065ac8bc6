import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { site } from '../../engine/testing/site.ts';
import { control, flowOf } from '../../engine/testing/world.ts';
import { request } from './request.ts';
import { retryAfterOf } from './retry-after.ts';
import { plainContext } from './testing/context.ts';
import { call, HttpWorld, json } from './testing/world.ts';

let world, times;
beforeEach(() => {
  world = new HttpWorld();
  world.clock.hurried = true;
  times = [];
});
afterEach(() => vi.useRealTimers());

/** Answers with these statuses and values of Retry-After in turn, and then with 200. */
const busy = (...refusals) =>
  site((response) => {
    times.push(world.clock.now());
    const [status = 200, pause] = refusals.shift() ?? [];
    response.sendDate = false;
    json(response, [times.length], pause ? { 'Retry-After': pause } : {}, status);
  });

describe('a step with retries', () => {
  it('makes one request if the first of five tries succeeds', async () => {
    await world.request({ url: (await busy()).origin }, { retry: { maxRetries: 4 } });
    expect(times).toEqual([0]);
  });

  it('waits as long as Retry-After says, in seconds or as a date', async () => {
    const api = await busy([429, '600'], [503, new Date(900_000).toUTCString()]);
    await world.request({ url: api.origin }, { retry: { delay: 10 } });
    expect(times).toEqual([0, 600_000, 900_000]);
  });

  it('keeps that wait through a crash', async () => {
    world.clock.hurried = false;
    const api = await busy([429, '30']);
    await world.start(HttpWorld.flowOf({ url: api.origin }, { retry: {} }));
    await world.untilStatus('call', 'retrying');
    world.clock.hurried = true;
    await world.result(await world.restart());
    expect(times).toEqual([0, 30_000]);
  });

  it('makes no more requests than it has tries', async () => {
    const api = await busy([429, '1'], [429, '1']);
    await expect(world.request({ url: api.origin }, { retry: { maxRetries: 1 } })).rejects.toThrow(
      '429',
    );
    expect(times).toHaveLength(2);
  });

  it('spends none on short pauses between pages', async () => {
    const api = await busy([], [429, '5'], [], [429, '5']);
    const paging = { by: 'page', maxPages: 3, atLimit: 'stop' };
    await world.request({ url: api.origin, paging }, { retry: { maxRetries: 1 } });
    expect(times).toEqual([0, 0, 5000, 5000, 10_000]);
  });
});

describe('a step without retries', () => {
  it('waits out a short pause up to three times', async () => {
    const api = await busy(...Array(4).fill([429, '2']));
    await expect(world.request({ url: api.origin })).rejects.toThrow(
      'a pause of 2 s. With retries',
    );
    expect(times).toEqual([0, 2000, 4000, 6000]);
  });

  it.each([
    ['POST', 503, '1', 'a pause of 1 s'],
    ['POST', 429, '1', 'a pause of 1 s'],
    ['GET', 429, '3600', 'a pause of 1 h'],
    ['GET', 429, undefined, 'does not say how long'],
    ['GET', 500, '1', 'answered 500'],
  ])(
    'does not repeat a %s after %i with Retry-After %s',
    async (method, status, pause, message) => {
      const api = await busy([status, pause]);
      await expect(world.request({ method, url: api.origin })).rejects.toThrow(message);
      expect(times).toHaveLength(1);
    },
  );
});

describe('a rate limit', () => {
  const loop = (input) =>
    flowOf([
      control('each', 'each', {
        items: [1, 2],
        concurrency: 2,
        flow: [call(input, { onError: { action: 'skip' } })],
      }),
    ]);

  /** Moves the clock only once each request that may go has been answered. */
  async function windOn(...counts) {
    for (const count of counts) {
      await world.until(() => world.journal.commits.flat().length > 0 && answered() >= count);
      await world.clock.skipAhead();
    }
  }
  const answered = () =>
    ['run', 'other']
      .flatMap((id) => world.journal.entries(id))
      .filter(({ type, step }) => step === 'call' && /task\.(succeeded|failed)/.test(type)).length;

  it('holds across the items of a loop and across runs', async () => {
    world.clock.hurried = false;
    const flow = loop({ url: (await busy()).origin, rateLimit: { requests: 30, per: '1m' } });
    const runs = [await world.start(flow), await world.start(flow, { id: 'other' })];
    await windOn(1, 2, 3);
    await Promise.all(runs.map(({ ended }) => ended));
    expect(times).toEqual([0, 2000, 4000, 6000]);
  });

  const posts = (url, more = {}) =>
    flowOf([
      control('each', 'each', {
        items: [1, 2, 3],
        concurrency: 3,
        flow: [call({ method: 'POST', url, rateLimit: { requests: 1, per: '10s' } }, more)],
      }),
    ]);

  it.each(['written out', 'a secret'])(
    'leaves no POST in doubt that only waited for its turn at a crash, its URL being %s',
    async (kind) => {
      world.clock.hurried = false;
      const { origin } = await busy();
      world.secrets = [{ name: 'HOOK', value: `${origin}/hook`, origins: [origin] }];
      await world.start(posts(kind === 'a secret' ? { $secret: 'HOOK' } : origin));
      await world.until(() => answered() === 1);
      await world.settle();
      const { ended } = await world.restart();
      await windOn(2);
      expect((await ended).status).toBe('succeeded');
      expect(times).toHaveLength(3);
    },
  );

  it("does not count the wait for a turn towards the step's timeout", async () => {
    world.clock.hurried = false;
    const { ended } = await world.start(posts((await busy()).origin, { timeout: '5s' }));
    await windOn(1, 2);
    expect([(await ended).status, times]).toEqual(['succeeded', [0, 10_000, 20_000]]);
  });

  it('sends none of those in line while the run is paused', async () => {
    world.clock.hurried = false;
    const { ended } = await world.start(posts((await busy()).origin));
    await world.until(() => answered() === 1);
    await world.engine.command('run', { type: 'pause' });
    world.clock.set(60_000);
    await world.settle();
    const started = ({ type, step }) => type === 'task.started' && step === 'call';
    expect(world.journal.entries('run').filter(started)).toHaveLength(1);
    await world.engine.command('run', { type: 'unpause' });
    await windOn(2);
    await ended;
    expect(times).toEqual([0, 60_000, 70_000]);
  });

  it('holds across pages', async () => {
    const paging = { by: 'page', maxPages: 3, atLimit: 'stop' };
    await world.request({ url: (await busy()).origin, paging, rateLimit: { requests: 4 } });
    expect(times).toEqual([0, 250, 500]);
  });

  it('is stretched for the others by a 429', async () => {
    world.clock.hurried = false;
    const api = await busy([429, '20']);
    const { ended } = await world.start(
      loop({ method: 'POST', url: api.origin, rateLimit: { requests: 1 } }),
    );
    await windOn(1);
    world.clock.set(20_000);
    await ended;
    expect(times).toEqual([0, 20_000]);
  });
});

it.each([
  ['120', undefined, 120_000],
  ['0.5', undefined, 500],
  ['Sun, 06 Nov 1994 08:49:37 GMT', 'Sun, 06 Nov 1994 08:49:30 GMT', 7000],
  ['Sunday, 06-Nov-94 08:49:37 GMT', 'Sun, 06 Nov 1994 08:49:30 GMT', 7000],
  ['Sun Nov  6 08:49:37 1994', 'Sun, 06 Nov 1994 08:49:30 GMT', 7000],
  ['Sun, 06 Nov 1994 08:49:37 GMT', 'Sun, 06 Nov 1994 09:00:00 GMT', 0],
  ['-5', undefined, undefined],
  ['soon 1', undefined, undefined],
  ['1790000000', undefined, undefined],
])('Retry-After %j, sent at %s, is %s ms', (value, date, pause) => {
  expect(retryAfterOf(new Headers({ 'Retry-After': value, ...(date && { date }) }), 0)).toBe(pause);
});

it.each([
  ['got no answer', () => undefined],
  ['could not be read to the end', (response) => response.write('a')],
])('a server that goes quiet is hung up on: %s', async (how, answer) => {
  const api = await site(answer);
  // Time passes once the step has seen all that the server will send.
  const passTime = () => setImmediate(() => vi.advanceTimersByTime(300_000));
  if (how === 'got no answer') api.answer = passTime;
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const context = { ...plainContext(), progress: passTime };
  await expect(request.run(request.input.parse({ url: api.origin }), context)).rejects.toThrow(
    `${how}: the server sent nothing for 5 min. If it needs longer, raise "idleTimeout".`,
  );
});

describe('a mistake is explained:', () => {
  it('an error page by its title, and a 401 by its cure', async () => {
    const page = `<!DOCTYPE html><html><title>Sign in</title><style>${'a{}'.repeat(300)}`;
    const api = await site((response) => response.writeHead(401).end(page));
    await expect(world.request({ url: api.origin })).rejects.toThrow(
      /401 Unauthorized: a web page titled "Sign in"\.\n.*Check the authentication/,
    );
  });

  it('a hole outside a template, in the log', async () => {
    await world.request({ url: `${(await busy()).origin}/{{ input.id }}` });
    expect(world.state().steps.get('call').main.logs).toEqual([
      expect.stringContaining('"url" has {{ … }}, which is sent as written'),
    ]);
  });
});

it('takes __proto__ for an ordinary name in the query and among the files', async () => {
  const api = await busy();
  const query = JSON.parse('{ "__proto__": 1, "___proto__": 2 }');
  const files = JSON.parse('{ "__proto__": { "name": "a.txt", "text": "a" } }');
  await world.request({ method: 'POST', url: api.origin, query, files });
  expect(api.requests).toMatchObject([
    { url: '/?__proto__=1&___proto__=2', body: expect.stringContaining('name="__proto__"') },
  ]);
});
