import { sha256, toHex } from '../blobs/hash.ts';

/** Whoever has the secret is a member. It stays in the URL's fragment, which no server sees. */
export interface Invite {
  secret: string;
  /** The flow to open first. */
  flow?: string;
}

/** Where, beside the app, its signalling endpoint is. */
export const SIGNALLING_PATH = 'signal';

const PREFIX = '#/join/';
const INVITE_FORMAT = 1;

export function newSecret(): string {
  return toHex(crypto.getRandomValues(new Uint8Array(16)));
}

export function inviteFragment({ secret, flow }: Invite): string {
  return `${PREFIX}${INVITE_FORMAT}/${secret}${flow ? `/${flow}` : ''}`;
}

/** Undefined if the fragment is no invite at all. Throws if it is one that cannot be used. */
export function parseInvite(fragment: string): Invite | undefined {
  if (!fragment.startsWith(PREFIX)) return undefined;
  const [format, secret = '', flow] = fragment.slice(PREFIX.length).split('/');
  if (Number(format) > INVITE_FORMAT) {
    throw new Error('This invite was made by a newer Millrace. Update, then open it again.');
  }
  if (!/^[0-9a-f]{32}$/.test(secret)) {
    throw new Error('This invite link is incomplete. Ask for it again, and copy all of it.');
  }
  return { secret, flow };
}

/** The signalling server sees the room's name, so the name must not give the secret away. */
export function roomOf(secret: string): Promise<string> {
  return sha256(new TextEncoder().encode(`millrace room ${secret}`));
}
