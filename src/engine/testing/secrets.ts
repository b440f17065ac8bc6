import { SecretGuard } from '../secrets/guard.ts';

/** A store over a list of `{ name, value, origins }`, which a test may go on changing. */
export const storeOf = (list) => ({
  list: async () => list(),
  howToAdd: () => 'Add it.',
  howToAllow: () => 'Allow it.',
});

/** The part of a context that makes requests, for a handler that a test calls with no secrets. */
export function networkContext(type, send = fetch) {
  const setting = { store: undefined, use: type.secrets, written: {}, fetch: send, log() {} };
  const secrets = new SecretGuard(setting);
  return { secrets, fetch: secrets.fetch };
}
