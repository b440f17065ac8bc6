import { z } from 'zod';
import { flowOf, World } from './world.ts';

export const VALUE = 'tok/en+Zx81=&"q é';
export const TOKEN = 'Zx81-plain-token';
export const KEY = { $secret: 'KEY' };
export const template = ($template) => ({ $template });

/** Sends its input as plainly as can be. `world.handlers.send` replaces what it does with it. */
const sender = (world) => ({
  name: '/send',
  input: z.looseObject({ url: z.string() }),
  secrets: { fields: ['url', 'headers', 'body'], address: 'url' },
  effects: () => 'idempotent',
  async run(given, context) {
    const opened = await context.secrets.open(given);
    if (world.handlers.send) return world.handlers.send(opened, context);
    const { url, method, headers, body } = opened.input;
    const response = await opened.fetch(url, { method, headers, body });
    const { status, statusText } = response;
    return { status, statusText, headers: [...response.headers], text: await response.text() };
  },
});

export const send = (id, input, more = {}) => ({ id, component: '/send', input, ...more });

/** A world with the step `/send`, and the secret `KEY` for these origins. */
export function worldWithKey(value, ...origins) {
  const world = new World();
  world.types.push(sender(world));
  world.secrets = [{ name: 'KEY', value, origins }];
  world.boot();
  return Object.assign(world, {
    sendOne: (input, more?, request?) =>
      world.run(flowOf([send('call', input, more)], { $step: 'call' }), request),
    recorded: () => JSON.stringify(world.journal.commits),
  });
}
