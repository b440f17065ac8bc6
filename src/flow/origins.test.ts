import { expect, it } from 'vitest';
import { allows, parseOrigin, parseOrigins } from './origins.ts';

it('reads origins as people write them', () => {
  expect(
    parseOrigins('API.example.com, https://a.test:443/v1?x\nhttp://[::1]:8080 *.bücher.de'),
  ).toEqual([
    'https://api.example.com',
    'https://a.test',
    'http://[::1]:8080',
    'https://*.xn--bcher-kva.de',
  ]);
});

it.each([
  '*',
  'https://*',
  '*.com',
  '*.0.0.1',
  'https://a.*.com',
  'ftp://a.test',
  'https://u:p@a.test',
])('refuses %s as an origin', (text) => expect(() => parseOrigin(text)).toThrow(/origin|too wide/));

it.each([
  ['https://a.test', 'https://a.test', true],
  ['https://a.test', 'http://a.test', false],
  ['https://a.test', 'https://a.test:8443', false],
  ['https://a.test', 'https://a.test.b.test', false],
  ['https://*.a.test', 'https://x.y.a.test', true],
  ['https://*.a.test', 'https://a.test', false],
  ['https://*.a.test', 'https://xa.test', false],
  ['https://*.a.test', 'http://x.a.test', false],
  ['https://*.a.test', 'https://x.a.test:8443', false],
])('%s covers %s: %s', (allowed, origin, expected) => {
  expect(allows([allowed], origin)).toBe(expected);
});
