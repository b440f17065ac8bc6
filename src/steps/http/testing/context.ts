import { networkContext } from '../../../engine/testing/secrets.ts';
import { LongNumbers } from '../../../tables/long-numbers.ts';
import { tableContext } from '../../../tables/testing/tables.ts';
import { request } from '../request.ts';

/** Enough of a context for a request that needs no journal, clock or secret. */
export function plainContext(send = fetch) {
  return {
    ...tableContext(),
    ...networkContext(request, send),
    machine: {},
    longNumbers: { seen: new LongNumbers(), known: new LongNumbers() },
    now: () => 0,
    pace: async () => undefined,
    holdBack: () => undefined,
  };
}
