import { beforeEach, describe, expect, it } from 'vitest';
import { deferred } from '../../../engine/deferred.ts';
import { site } from '../../../engine/testing/site.ts';
import { HttpWorld, json } from '../testing/world.ts';

let world;
beforeEach(() => void (world = new HttpWorld()));

const items = (...ids) => ids.map((id) => ({ id }));
const ids = ({ rows }) => rows.map(({ id }) => id);
const urls = ({ requests }) => requests.map(({ url }) => url);

/** Gives these answers in turn, each a body or `{ $: [body, headers, status] }`. */
function serving(...answers) {
  return site((response) => {
    const answer = answers.shift() ?? { $: ['one too many', {}, 500] };
    json(response, ...(answer.$ ?? [answer]));
  });
}

describe('paging by a counter', () => {
  const search = (api, more?) => [
    {
      method: 'POST',
      url: api.origin,
      body: { filter: { open: true, page: 1 } },
      paging: { by: 'page', name: 'filter.page' },
    },
    more,
  ];
  const pagesAsked = (api) => api.requests.map(({ body }) => JSON.parse(body).filter.page);

  it('nested in a POST body asks for pages 1, 2 and 3, once each', async () => {
    const api = await serving(
      { data: items(1, 2) },
      { data: [{ id: 3, late: 'x' }] },
      { data: [] },
    );
    const result = await world.request(...search(api));
    expect(api.requests.map(({ body }) => JSON.parse(body))).toEqual(
      [1, 2, 3].map((page) => ({ filter: { open: true, page } })),
    );
    expect(result).toMatchObject({ status: 200, pages: 3, body: { columns: ['id', 'late'] } });
    expect(ids(result)).toEqual([1, 2, 3]);
  });

  it.each([
    [{ $: ['Broken', {}, 500] }, /^Page 2: POST .* answered 500/],
    [{ data: null, errors: [{ message: 'Slow down' }] }, /^Page 2: .* an error: .*Slow down/],
    [{ $: ['<html>Log in'] }, /^Page 2: .* not JSON: <html>Log in/],
    [{ data: 'soon' }, /text at "data"/],
  ])('is ended by the error %j', async (answer, message) => {
    const api = await serving({ data: items(1) }, answer);
    await expect(world.request(...search(api))).rejects.toThrow(message);
    expect(pagesAsked(api)).toEqual([1, 2]);
  });

  it('asks for no finished page again on a retry, and gives each page a key of its own', async () => {
    world.clock.hurried = true;
    const api = await serving(items(1), { $: ['', {}, 500] }, items(2), []);
    const result = await world.request(...search(api, { idempotent: true, retry: {} }));
    expect([pagesAsked(api), ids(result)]).toEqual([
      [1, 2, 2, 3],
      [1, 2],
    ]);
    const [first, ...keys] = api.requests.map(({ headers }) => headers['idempotency-key']);
    expect(keys).toEqual([`${first}-2`, `${first}-2`, `${first}-3`]);
  });

  it.each([
    ['goes on at the page that failed', {}, [2, 3]],
    ['starts again if it is asked to', { step: 'call' }, [1, 2]],
  ])('in a retried run %s', async (_, from, pages) => {
    const api = await serving(items(1), { $: ['', {}, 500] }, items(2), []);
    await expect(world.request(...search(api))).rejects.toThrow('500');
    await world.result(await world.engine.start({ id: 'again', from: { run: 'run', ...from } }));
    expect(pagesAsked(api)).toEqual([1, 2, ...pages]);
  });

  it('says so if a server that counts from 0 announces more than it gave', async () => {
    const api = await serving(...[items(3), []].map((content) => ({ content, totalElements: 3 })));
    expect((await world.request(...search(api))).warning).toBe(
      'The server announced 3 items, but gave 1. If it counts its pages from 0, set "start" to 0.',
    );
  });

  it('goes on after a crash with the page that was cut off', async () => {
    const reached = deferred();
    const api = await site((response, { url }) => {
      if (api.requests.length === 3) reached.resolve();
      else json(response, url.endsWith('=3') ? [] : items(url));
    });
    await world.start(HttpWorld.flowOf({ url: api.origin, paging: { by: 'offset' } }));
    await reached.promise;
    expect((await world.result(await world.restart())).rows).toHaveLength(3);
    expect(urls(api)).toEqual([0, 1, 2, 2, 3].map((offset) => `/?offset=${offset}`));
  });

  it.each([
    ['a short page', { pageSize: 2 }, [items(1, 2), items(3)]],
    [
      'a short page, where the server gives less than was asked',
      { pageSize: 9 },
      [items(1, 2), items(3)],
    ],
    ['a 404 after a short first page', { pageSize: 9 }, [items(1, 2, 3), { $: ['', {}, 404] }]],
    ['the same short page again', { pageSize: 9 }, [items(1, 2, 3), items(1, 2, 3)]],
    [
      'a flag',
      {},
      [
        { rows: items(1), meta: { hasMore: true } },
        { rows: items(2, 3), meta: { hasMore: false } },
      ],
    ],
    [
      'a total',
      { total: 'n' },
      [
        { n: 3, rows: items(1) },
        { n: 3, rows: items(2, 3) },
      ],
    ],
    [
      'a number of pages in a header',
      { totalPages: 'X-Pages' },
      [items(1), items(2, 3)].map((page) => ({ $: [page, { 'X-Pages': 2 }] })),
    ],
  ])('stops at %s', async (_, paging, pages) => {
    const api = await serving(...pages);
    const result = await world.request({ url: api.origin, paging: { by: 'page', ...paging } });
    expect([ids(result), result.status, result.warning]).toEqual([[1, 2, 3], 200, undefined]);
    expect(urls(api)).toEqual(['/?page=1', '/?page=2']);
  });

  it('starts where the URL does, and leaves the rest of it alone', async () => {
    const api = await serving(items(1, 2), []);
    await world.request({
      url: `${api.origin}/?skip=10&q=a,b`,
      paging: { by: 'offset', name: 'skip' },
    });
    expect(urls(api)).toEqual(['/?q=a,b&skip=10', '/?q=a,b&skip=12']);
  });

  it('fails if the server ignores the counter', async () => {
    const api = await serving(items(1), items(1));
    await expect(world.request({ url: api.origin, paging: { by: 'page' } })).rejects.toThrow(
      'Page 2 has the same items as page 1, so paging would never end. The server may not know "page"',
    );
  });

  it('fails at its page limit', async () => {
    const api = await serving(items(1), items(2));
    await expect(
      world.request({ url: api.origin, paging: { by: 'page', maxPages: 2 } }),
    ).rejects.toThrow('Paging reached its limit of 2 pages, with 2 items, and there may be more.');
  });

  it.each([
    ['stopped at its limit of 2 pages', { maxPages: 2, atLimit: 'stop' }, [items(1), items(2)]],
    [
      'announced 5 items, but gave 2',
      { total: 'n' },
      [
        { n: 5, a: items(1, 2) },
        { n: 5, a: [] },
      ],
    ],
    ['taken for the last', {}, [items(1), items(2), items(2)]],
    ['nothing at "a"', {}, [{ a: items(1, 2) }, { message: 'Try later' }]],
  ])('warns: %s', async (warning, paging, pages) => {
    const api = await serving(...pages);
    const result = await world.request({ url: api.origin, paging: { by: 'page', ...paging } });
    expect([ids(result), result.warning]).toEqual([[1, 2], expect.stringContaining(warning)]);
  });
});

describe('paging by link', () => {
  it.each([
    [{ $: [items(1), { Link: '</z>; rel="last", <?p=a,2>; title="a, b"; rel="next"' }] }, []],
    [
      { results: items(1), next: '/v1/list?p=a,2' },
      { results: [], next: null },
    ],
    [{ value: items(1), '@odata.nextLink': 'list?p=a,2' }, { value: [] }],
    [
      { _embedded: { a: items(1) }, _links: { next: { href: '?p=a,2' } } },
      { _embedded: { a: [] } },
    ],
    [{ features: items(1), links: [{ rel: 'next', href: '?p=a,2' }] }, { features: [] }],
  ])('finds the link in %j', async (first, last) => {
    const api = await serving(first, last);
    const input = { url: `${api.origin}/v1/list`, query: { q: 1 }, paging: { by: 'link' } };
    expect(await world.request(input)).toMatchObject({ rows: items(1), pages: 2 });
    expect(urls(api)).toEqual(['/v1/list?q=1', '/v1/list?p=a,2']);
  });

  it('catches a link that comes round again', async () => {
    const api = await serving(...['/a', '/b', '/a'].map((next, id) => ({ data: items(id), next })));
    await expect(world.request({ url: api.origin, paging: { by: 'link' } })).rejects.toThrow(
      'Page 3 gives the same link as page 1',
    );
  });

  it('never stops at the first page without a word', async () => {
    const api = await serving(items(1));
    const { warning } = await world.request({ url: api.origin, paging: { by: 'link' } });
    expect(warning).toMatch(/^Only one page was read.*Access-Control-Expose-Headers: Link/);
  });
});

describe('paging by cursor', () => {
  it.each([
    [{}, { items: items(1), meta: { next_cursor: 'a+b' } }, { url: '/?cursor=a%2Bb' }],
    [{ next: 'data[-1].id', name: 'after' }, { data: items(1) }, { url: '/?after=1' }],
    [
      { next: 'X-Next', name: 'X-From', in: 'header' },
      { $: [items(1), { 'X-Next': 'c' }] },
      { headers: { 'x-from': 'c' } },
    ],
    [
      { name: 'variables.after', in: 'body' },
      { data: { a: { nodes: items(1), pageInfo: { endCursor: 'c' } } } },
      { body: '{"q":1,"variables":{"after":"c"}}' },
    ],
    [
      { in: 'body' },
      '{"data":[{"id":1}],"next":9007199254740993}',
      { body: '{"q":1,"cursor":9007199254740993}' },
    ],
  ])('sends it as %j says', async (paging, first, second) => {
    const api = await serving(first, 'null');
    const input = { method: 'POST', url: api.origin, body: { q: 1 } };
    expect(ids(await world.request({ ...input, paging: { by: 'cursor', ...paging } }))).toEqual([
      1,
    ]);
    expect(api.requests[1]).toMatchObject(second);
  });

  it('passes an empty page that has a new cursor, and can give a plain list', async () => {
    const pages = [
      [['a'], 'x'],
      [[], 'y'],
      [['b'], 'z'],
      [[], 'z'],
    ];
    const api = await serving(...pages.map(([names, cursor]) => ({ names, cursor })));
    const input = { url: api.origin, response: 'json', paging: { by: 'cursor' } };
    expect(await world.request(input)).toMatchObject({ body: ['a', 'b'], pages: 4 });
  });

  it.each([
    [{ data: items(1), has_more: true }, undefined, 'says that there is more, but no next cursor'],
    [{ cats: items(1), dogs: items(2) }, undefined, 'several lists: cats, dogs. Say in "items"'],
    [
      { cats: items(1) },
      'cat',
      'nothing at "cat", where its items should be. It has a list at cats',
    ],
  ])('refuses to guess about %j', async (page, place, message) => {
    const api = await serving(page);
    const input = { url: api.origin, paging: { by: 'cursor' }, ...(place && { items: place }) };
    await expect(world.request(input)).rejects.toThrow(message);
  });
});

describe('paging with a secret', () => {
  const KEY = 'k3y/with+signs';
  const inQuery = `key=${encodeURIComponent(KEY)}`;
  const auth = { type: 'query', name: 'key', value: { $secret: 'KEY' } };
  const allow = (...sites) =>
    (world.secrets = [{ name: 'KEY', value: KEY, origins: sites.map(({ origin }) => origin) }]);

  it('follows a link that echoes it or leaves it out, and records it nowhere', async () => {
    world.clock.hurried = true;
    const pages = [`/2?${inQuery}`, '/3', null].map((next, id) => ({ data: items(id), next }));
    const api = await serving(...pages.toSpliced(1, 0, { $: ['', {}, 500] }));
    allow(api);
    const result = await world.request(
      { url: api.origin, auth, paging: { by: 'link' } },
      { retry: {} },
    );
    expect(ids(result)).toEqual([0, 1, 2]);
    expect(urls(api)).toEqual(['/', '/2', '/2', '/3'].map((path) => `${path}?${inQuery}`));
    expect(JSON.stringify(world.journal.entries('run'))).not.toContain('k3y');
  });

  it('sends back a cursor that holds it', async () => {
    const cursor = btoa(`2:${KEY}`);
    const api = await serving({ data: items(1), cursor }, { data: [] });
    allow(api);
    await world.request({ url: api.origin, auth, paging: { by: 'cursor' } });
    expect(new URL(urls(api)[1], api.origin).searchParams.get('cursor')).toBe(cursor);
  });

  it('gives another origin nothing of the step', async () => {
    const other = await serving({ data: items(2) });
    const api = await serving({ data: items(1), next: `${other.origin}/2` });
    allow(api, other);
    const headers = { 'X-Team': 'blue', Accept: 'application/json' };
    const input = { method: 'POST', url: api.origin, auth, headers, body: { pin: 1 } };
    expect(ids(await world.request({ ...input, paging: { by: 'link' } }))).toEqual([1, 2]);
    expect(other.requests).toMatchObject([
      { method: 'GET', url: '/2', body: '', headers: { accept: headers.Accept } },
    ]);
    expect(other.requests[0].headers).not.toHaveProperty('x-team');
  });

  it.each([auth.value, KEY])('does not follow a link that takes %j elsewhere', async (value) => {
    const other = await serving();
    const api = await serving({ data: items(1), next: `${other.origin}/?${inQuery}` });
    if (value !== KEY) allow(api);
    const input = { url: api.origin, auth: { ...auth, value }, paging: { by: 'link' } };
    await expect(world.request(input)).rejects.toThrow('holds a credential of this step');
    expect(other.requests).toEqual([]);
  });
});

describe('a cursor that has expired before a retry', () => {
  const gone = { $: ['', {}, 410] };
  async function retried(method, ...later) {
    const api = await serving({ data: items(1), cursor: 'old' }, { $: ['', {}, 500] }, ...later);
    const input = { method, url: api.origin, paging: { by: 'cursor' } };
    await expect(world.request(input)).rejects.toThrow('500');
    const result = await world.result(await world.engine.start({ id: 'b', from: { run: 'run' } }));
    return { ...result, asked: urls(api).slice(2) };
  }

  it('makes the listing begin again, without the old pages', async () => {
    const result = await retried(
      'GET',
      gone,
      { data: items(5), cursor: 'new' },
      { data: items(6) },
    );
    expect(result).toMatchObject({ pages: 2, asked: ['/?cursor=old', '/', '/?cursor=new'] });
    expect(ids(result)).toEqual([5, 6]);
  });

  it('does so only once', async () => {
    await expect(retried('GET', gone, { data: items(5), cursor: 'new' }, gone)).rejects.toThrow(
      /^Page 2: .* 410 Gone\.$/,
    );
  });

  it('leaves that to the user if the request is not safe to repeat', async () => {
    await expect(retried('POST', gone)).rejects.toThrow('has expired, start from this step');
  });
});

it.each([
  [{ data: items(1), meta: { next_cursor: 'a' } }, true],
  [{ $: [items(1), { Link: '</2>; rel="next"' }] }, true],
  [{ data: items(1), has_more: true }, true],
  [{ data: items(1), endCursor: 'a', hasNextPage: false }, false],
  [{ data: items(1), next: null }, false],
])('a table of %j without paging warns of more pages: %s', async (answer, warns) => {
  const result = await world.request({ url: (await serving(answer)).origin, response: 'table' });
  expect([ids(result), 'warning' in result]).toEqual([[1], warns]);
});
