import { describe, expect, it } from 'vitest';
import {
  freeSecretName,
  withoutCredentials,
  withReferences,
  withValue,
} from './credential-edits.ts';
import { candidatesIn, findCredentials } from './credentials.ts';
import { masked } from './masking.ts';

const use = { fields: ['url', 'query', 'headers', 'auth', 'body'], address: 'url' };
const T = 'q7Zk2mPw9xLr';
const ISSUED = `ghp_${'a1B2'.repeat(9)}`;
const KEY = { $secret: 'KEY' };
const text = ($template) => ({ $template });
const referenced = (input) =>
  withReferences(
    input,
    findCredentials(input, use).map((it) => ({ ...it, name: 'KEY' })),
  );

const WRITTEN = [
  [{ query: { '': T + T } }, { query: { '': KEY } }],
  [{ body: `{"token":"${T}` }, { body: text('{"token":"{{ secrets.KEY }}') }],
  [
    { headers: { Authorization: `Bearer ${T}` } },
    { headers: { Authorization: text('Bearer {{ secrets.KEY }}') } },
  ],
  [{ headers: { '': `Bearer ${T}` } }, { headers: { '': text('Bearer {{ secrets.KEY }}') } }],
  [
    { headers: { 'X-Api-Key': T, Accept: 'text/csv' } },
    { headers: { 'X-Api-Key': KEY, Accept: 'text/csv' } },
  ],
  [{ headers: { Cookie: `session=${T}; a=b` } }, { headers: { Cookie: KEY } }],
  [{ query: { accessToken: [T] } }, { query: { accessToken: [KEY] } }],
  [{ auth: { type: 'basic', password: T } }, { auth: { type: 'basic', password: KEY } }],
  [{ body: { client_secret: T } }, { body: { client_secret: KEY } }],
  [{ body: `grant=x&password=${T}` }, { body: text('grant=x&password={{ secrets.KEY }}') }],
  [{ body: `{"a":{"token":"${T}"}}` }, { body: text('{"a":{"token":"{{ secrets.KEY }}"}}') }],
  [
    { url: `https://a.test/?key=${T}%2B&n=1` },
    { url: text('https://a.test/?key={{ secrets.KEY }}&n=1') },
  ],
  [{ url: `https://a.test/x/${ISSUED}/y` }, { url: text('https://a.test/x/{{ secrets.KEY }}/y') }],
  [
    { url: text(`{{ input.url }}?token=${T}`) },
    { url: text('{{ input.url }}?token={{ secrets.KEY }}') },
  ],
];

describe('a credential', () => {
  it.each(WRITTEN)('in %j becomes a reference, and can be written out again', (input, expected) => {
    expect(referenced(input)).toEqual(expected);
    const [{ value }] = findCredentials(input, use);
    expect(withValue(expected, use, 'KEY', value)).toEqual(input);
    expect(JSON.stringify(masked(input))).not.toContain(value.slice(0, 10));
  });

  it.each([
    { headers: { Authorization: 'Bearer <your token>', 'Idempotency-Key': T } },
    { headers: { Authorization: text('Bearer {{ steps.login.body.token }}') } },
    { headers: { Authorization: { $step: 'login', path: 'access_token' } } },
    { query: { pageToken: T, key: 'customer', max_tokens: '1000000' } },
    { url: text('https://a.test/?a={{ input.a&&token==123456789 }}') },
    { body: { key: T, author: 'Ann Lee' }, method: ISSUED },
  ])('is not seen in %j', (input) => expect(findCredentials(input, use)).toEqual([]));

  it('leaves braces around it as text', () => {
    expect(referenced({ body: { $literal: `{{a}} {${ISSUED}}` } })).toEqual({
      body: text('{{ "{{" }}a}} {{ "{" }}{{ secrets.KEY }}}'),
    });
  });

  it('is noticed from its first character, and still when its name is retyped', () => {
    expect(candidatesIn({ headers: { authorization: 'Bearer q' } }, use)).toMatchObject([
      { value: 'q' },
    ]);
    const known = [{ value: T, kind: 'TOKEN' }];
    expect(candidatesIn({ url: `https://a.test/?toke=${T}` }, { ...use, known })).toMatchObject(
      known,
    );
  });

  it.each([
    ['https://api.github.com', [], 'GITHUB_TOKEN'],
    ['https://api.shop.co.uk', ['shop-token'], 'SHOP_TOKEN_2'],
    ['http://127.0.0.1:80', [], 'GET_ROWS_TOKEN'],
  ])('for %s is named after its owner', (origin, taken, name) => {
    expect(freeSecretName({ kind: 'TOKEN', step: '2 get-rows', origin }, taken)).toBe(name);
  });

  it('is taken out of fallbacks and inner flows too, under one name', () => {
    const call = { component: '/send', input: { query: { token: T } } };
    const inner = { steps: [{ id: 'b', ...call }] };
    const steps = [
      { id: 'a', component: '/each', input: { flow: { $literal: inner } }, onError: call },
    ];
    const { flow, names } = withoutCredentials(
      { steps, flows: { inner } },
      new Map([['/send', { secrets: use }]]),
    );
    expect(names).toEqual(['B_TOKEN']);
    expect(JSON.stringify(flow).split('{"$secret":"B_TOKEN"}')).toHaveLength(4);
  });
});
