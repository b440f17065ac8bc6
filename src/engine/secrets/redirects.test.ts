import { describe, expect, it } from 'vitest';
import { KEY, template, TOKEN, worldWithKey } from '../testing/sender.ts';
import { site } from '../testing/site.ts';
import { Censor } from './censor.ts';
import { fetchGuarded } from './redirects.ts';

const redirect =
  (status, location) =>
  (response, { url }) =>
    url === '/end' ? response.end('done') : response.writeHead(status, { location }).end();

const headers = {
  authorization: template('Bearer {{ secrets.KEY }}'),
  'x-key': KEY,
  'x-plain': 'yes',
};

/** Both origins are allowed: a redirect still carries nothing from one to the other. */
async function across(status, input, path = '/end') {
  const other = await site(redirect());
  const api = await site(redirect(status, other.origin + path));
  const world = worldWithKey(TOKEN, api.origin, other.origin);
  return { ...(await world.sendOne({ url: api.origin, ...input })), other: other.requests };
}

describe('a redirect', () => {
  it.each([
    [302, 'GET', ''],
    [303, 'GET', ''],
    [307, 'POST', TOKEN],
    [308, 'POST', TOKEN],
  ])(
    '%i within the origin is followed as fetch would, with the secret',
    async (status, method, body) => {
      const api = await site(redirect(status, '/end'));
      const input = { url: api.origin, method: 'POST', headers, body: KEY };
      const { output } = await worldWithKey(TOKEN, api.origin).sendOne(input);
      expect(output.text).toBe('done');
      expect(api.requests[1]).toMatchObject({ method, body, headers: { 'x-key': TOKEN } });
    },
  );

  it.each([
    [301, { headers }],
    [303, { headers, method: 'POST', body: KEY }],
    [307, { headers, method: 'POST', body: 'plain' }],
  ])('%i to another origin is followed without it', async (status, input) => {
    const { output, other } = await across(status, input);
    expect([output.text, other[0].headers['x-plain']]).toEqual(['done', 'yes']);
    expect(JSON.stringify(other)).not.toContain(TOKEN);
  });

  it.each([
    ['body', 307, { method: 'POST', body: KEY }, '/end'],
    ['body', 308, { method: 'PUT', body: KEY }, '/end'],
    ['body', 302, { method: 'PUT', body: KEY }, '/end'],
    ['address', 302, { headers }, `/end?key=${TOKEN}`],
    ['address', 302, { headers }, `/end?state=${btoa(`k=${TOKEN}`)}`],
  ])('to another origin is refused if its %s has it (%i)', async (part, status, input, path) => {
    const { error, other } = await across(status, input, path);
    expect(error).toMatchObject({
      code: 'REDIRECT_REFUSED',
      message: expect.stringContaining(`its ${part} could carry`),
    });
    expect(other).toEqual([]);
  });

  it('back to the first origin does not bring it back', async () => {
    const other = await site();
    const api = await site(redirect(302, other.origin));
    other.answer = redirect(302, `${api.origin}/end`);
    await worldWithKey(TOKEN, api.origin).sendOne({ url: api.origin, headers });
    expect(api.requests.map((seen) => seen.headers['x-key'])).toEqual([TOKEN, undefined]);
  });

  it('that never ends is given up', async () => {
    const api = await site(redirect(302, '/again'));
    const { error } = await worldWithKey(TOKEN, api.origin).sendOne({ url: api.origin, headers });
    expect([error.code, api.requests.length]).toEqual(['REDIRECT_REFUSED', 21]);
  });

  it('from https to http on the same host drops it', async () => {
    const seen = [];
    const fetch = async (url, options) => {
      seen.push([url.href, options.headers.get('x-key')]);
      return url.protocol === 'https:' ? Response.redirect('http://api.test/') : new Response();
    };
    const censor = new Censor([{ name: 'KEY', value: TOKEN }]);
    await fetchGuarded(
      fetch,
      new URL('https://api.test/'),
      { headers: { 'x-key': TOKEN } },
      censor,
    );
    expect(seen).toEqual([
      ['https://api.test/', TOKEN],
      ['http://api.test/', null],
    ]);
  });
});
