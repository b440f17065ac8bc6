import { getRequestListener } from '@hono/node-server';
import { serveStatic } from '@hono/node-server/serve-static';
import { Hono } from 'hono';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { SIGNALLING_PATH } from '../../sync/invite.ts';
import { createSignalling } from './signalling.ts';

export interface ServerOptions {
  /** The folder of the built app. */
  app: string;
  port: number;
  host: string;
}

export async function startServer({ app, port, host }: ServerOptions) {
  const routes = new Hono()
    .use(async (context, next) => {
      await next();
      // Only what is under assets/ has its hash in its name.
      const immutable = context.res.ok && context.req.path.startsWith('/assets/');
      context.header('Cache-Control', immutable ? 'max-age=31536000, immutable' : 'no-cache');
      context.header('X-Content-Type-Options', 'nosniff');
      context.header('X-Frame-Options', 'DENY');
    })
    .get('*', serveStatic({ root: app }));

  const listener = getRequestListener(routes.fetch);
  const http = createServer((request, response) => void listener(request, response));
  const signalling = createSignalling();
  http.on('upgrade', (request, socket, head) => {
    if (request.url !== `/${SIGNALLING_PATH}`) socket.destroy();
    else signalling.handleUpgrade(request, socket, head, (ws) => signalling.emit('connection', ws));
  });
  await once(http.listen(port, host), 'listening');

  const name = /^(0\.0\.0\.0|::)$/.test(host)
    ? 'localhost'
    : host.includes(':')
      ? `[${host}]`
      : host;
  return {
    url: `http://${name}:${(http.address() as AddressInfo).port}/`,
    async close() {
      for (const client of signalling.clients) client.terminate();
      http.close().closeAllConnections();
      await once(http, 'close');
    },
  };
}
