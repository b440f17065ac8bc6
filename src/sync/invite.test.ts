import { expect, it } from 'vitest';
import { inviteFragment, newSecret, parseInvite, roomOf } from './invite.ts';

const secret = '00112233445566778899aabbccddeeff';

it('reads a link in format 1, and every link that it makes', () => {
  expect(parseInvite(`#/join/1/${secret}/abc`)).toEqual({ secret, flow: 'abc' });
  const invite = { secret: newSecret() };
  expect(parseInvite(inviteFragment(invite))).toEqual(invite);
});

it('tells another address from a cut link and from a newer one', () => {
  expect(parseInvite('#/workspace/flow')).toBeUndefined();
  expect(() => parseInvite(`#/join/1/${secret.slice(1)}`)).toThrow('incomplete');
  expect(() => parseInvite('#/join/2/anything')).toThrow('newer Millrace');
});

it('names the room by a hash, which every release must keep', async () => {
  expect(await roomOf(secret)).toBe(
    'dea914c3f8acbf49e362884b5991cc3b724d75d271164ad9babeaa4c03d9e71f',
  );
});
