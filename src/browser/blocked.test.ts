import { expect, it } from 'vitest';
import { whyBlocked } from './blocked.ts';

const why = (url, options = {}, page = {}) =>
  whyBlocked(new URL(url), options, { origin: 'https://app.test', isOnline: true, ...page });

it('names the header that would let this page in, and the way round', () => {
  const text = why('https://api.test', { headers: { Accept: 'a/b', Cookie: 'a=1' } });
  expect(text).toMatch(/CORS.*"Access-Control-Allow-Origin: https:\/\/app.test"\..*millrace run/);
  expect(text).not.toContain('acted');
});

it('names what the preflight must allow, but no value', () => {
  const headers = { Authorization: 'Bearer abc', 'Content-Type': 'application/json' };
  const text = why('https://api.test/?key=abc', { method: 'PUT', headers });
  expect(text).toMatch(/Allow-Methods: PUT" and ".*Allow-Headers: authorization, content-type"/);
  expect(text).toContain('may have acted');
  expect(text).not.toContain('abc');
});

it.each([
  ['http://api.test', true, /^a page that came over HTTPS.*mixed content/],
  ['https://api.test', false, /^this device is offline\.$/],
  ['http://localhost:8080', false, /CORS/],
  ['https://app.test/data.csv', true, /^the server is down, or the connection broke\.$/],
])('tells apart why %s fails (online: %s)', (url, isOnline, text) => {
  expect(why(url, {}, { isOnline })).toMatch(text);
});
