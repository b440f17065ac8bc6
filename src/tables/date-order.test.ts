import { expect, test } from 'vitest';
import { meaningsOf } from './date-order.ts';

test.each([
  '31.01.2026',
  '31. 1. 2026',
  '1/31/26',
  '2026/01/31',
  '31-Jan-2026',
  'Jan-31-2026',
  '31 de enero de 2026',
  'Saturday, January 31st, 2026',
  '2026年1月31日',
])('%s can only mean 2026-01-31', (text) => {
  expect(meaningsOf(text)).toEqual(['2026-01-31']);
});

test.each([
  ['01/02/2026', ['2026-02-01', '2026-01-02']],
  ['26-01-31', ['2031-01-26', '2026-01-31']],
  ['01.02.2026', ['2026-02-01']],
  ['INV-2026-01', []],
  ['31.02.2026', []],
])('%s may mean %j', (text, meanings) => {
  expect(meaningsOf(text)).toEqual(meanings);
});
