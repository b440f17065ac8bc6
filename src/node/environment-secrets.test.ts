import { expect, it } from 'vitest';
import { obstaclesTo } from '../engine/secrets/store.ts';
import { environmentSecrets } from './environment-secrets.ts';

const need = { name: 'crm-key', step: 'call', origin: 'https://crm.test' };
const VALUE = 'MILLRACE_SECRET_CRM_KEY';
const ORIGINS = 'MILLRACE_SECRET_CRM_KEY_ORIGINS';

it('has the variables with its prefix, and no others', async () => {
  const environment = {
    [VALUE]: 'abcdefg\n',
    [ORIGINS]: 'crm.test, http://b.test:81',
    HOME: '/home/ann',
  };
  expect(await environmentSecrets(environment).list()).toEqual([
    { name: 'CRM_KEY', value: 'abcdefg', origins: ['https://crm.test', 'http://b.test:81'] },
  ]);
  expect(await obstaclesTo([need], environmentSecrets(environment))).toEqual([]);
});

it.each([
  [{ CRM_KEY: 'abcdefg' }, `Set ${VALUE} to its value, and ${ORIGINS} to https://crm.test.`],
  [{ [VALUE]: '', [ORIGINS]: 'crm.test' }, `is not set. Set ${VALUE}`],
  [{ [VALUE]: 'abcdefg' }, `add https://crm.test to ${ORIGINS}.`],
  [{ [VALUE]: 'abcdefg', [ORIGINS]: '*' }, `In ${ORIGINS}: "*" is not an origin.`],
  [{ [VALUE]: 'abc', [ORIGINS]: 'crm.test' }, `${VALUE} has fewer than 6 characters`],
])('names the variable to set, given %j', async (environment, advice) => {
  expect(await obstaclesTo([need], environmentSecrets(environment))).toEqual([
    expect.stringContaining(advice),
  ]);
});
