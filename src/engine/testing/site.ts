import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

/** A server on loopback for one test. It records requests, and `answer` may be replaced. */
export async function site(answer = (response) => response.end('ok')) {
  const server = createServer(async (request, response) => {
    const { method, url, headers } = request;
    const seen = { method, url, headers, body: await text(request) };
    own.requests.push(seen);
    own.answer(response, seen);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const own = { origin: `http://127.0.0.1:${server.address().port}`, requests: [], answer };
  return own;
}
