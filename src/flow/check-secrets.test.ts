import { expect, it } from 'vitest';
import { z } from 'zod';
import { checkFlow } from './check.ts';

const signatures = new Map([
  ['/send', { input: z.unknown(), secrets: { fields: ['url', 'headers'], address: 'url' } }],
  ['/other', { input: z.unknown() }],
]);
const KEY = { $secret: 'KEY' };

const problems = (step, output?) =>
  checkFlow({ millrace: 1, steps: [{ id: 'a', component: '/send', ...step }], output }, signatures)
    .map(({ message }) => message)
    .join('\n');

it.each([
  { headers: { key: KEY } },
  { headers: { $if: true, then: { key: { $variable: 'key', default: KEY } } } },
  { $if: true, then: { url: { $template: 'https://a.test/{{ secrets["my-key"] }}' } } },
  { body: { $literal: KEY } },
  { body: { $expr: '[[1]].map((secrets) => secrets.length)' } },
])('accepts %j', (input) => expect(problems({ input })).toBe(''));

it.each([
  [
    { component: '/other', input: { data: KEY } },
    'Step "a": "data" cannot use the secret "KEY". Only a step that sends it',
  ],
  [{ input: { method: KEY } }, 'takes secrets only as values in "url", "headers"'],
  [{ input: { url: { $if: KEY, then: 'a' } } }, 'takes secrets only as values'],
  [{ when: KEY }, '"when" cannot use the secret "KEY"'],
  [{ compensate: { component: '/other', input: KEY } }, '"compensate.input" cannot use the secret'],
  [{ input: { url: { $expr: 'secrets.KEY' } } }, 'code never sees one'],
  [{ input: { url: { $template: '{{ btoa(secrets.KEY) }}' } } }, 'code never sees one'],
  [
    { input: { url: { $template: 'https://{{ secrets.KEY }}.a.test' } } },
    'has a secret in its host',
  ],
  [
    { input: { url: { $template: 'https://me:{{ secrets.KEY }}@a.test' } } },
    'has a secret in its host',
  ],
  [{ input: { url: { $secret: '../PATH' } } }, 'needs the name of a secret'],
])('refuses %j', (step, message) => expect(problems(step)).toContain(message));

it('refuses a secret in the output', () => {
  expect(problems({}, { key: KEY })).toContain('"output.key" cannot use the secret "KEY"');
});
