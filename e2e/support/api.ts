import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

/** The outside world of a flow: a server on loopback that records requests, and can hold them. */
export class Api {
  url = '';
  readonly requests = [];
  /** By path: gives the `status`, `headers` and `body` for a request, in place of 200 and `{ path }`. */
  readonly replies = new Map();
  /** Paths whose answers lack the headers that CORS asks for. */
  readonly closed = new Set();
  private readonly held = new Map();
  private readonly server = createServer(async (request, response) => {
    const path = request.url.slice(1);
    if (!this.closed.has(path)) {
      response.setHeader('Access-Control-Allow-Origin', '*');
      response.setHeader('Access-Control-Allow-Headers', '*, Authorization');
      response.setHeader('Access-Control-Allow-Methods', '*');
    }
    // Chromium silently repeats a request whose reused connection breaks.
    response.setHeader('Connection', 'close');
    if (request.method === 'OPTIONS') return response.end();

    const seen = {
      path,
      method: request.method,
      headers: request.headers,
      body: await text(request),
    };
    this.requests.push(seen);
    await this.held.get(path)?.promise;
    response.setHeader('Content-Type', 'application/json');
    const { status = 200, headers, body = { path } } = this.replies.get(path)?.(seen) ?? {};
    response.writeHead(status, headers).end(JSON.stringify(body));
  });

  async start() {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    this.url = `http://127.0.0.1:${this.server.address().port}`;
  }

  stop() {
    this.server.close().closeAllConnections();
  }

  count(path) {
    return this.requests.filter((request) => request.path === path).length;
  }

  /** Requests for this path get no answer until `release`. */
  hold(path) {
    let resolve;
    const promise = new Promise((done) => (resolve = done));
    this.held.set(path, { promise, resolve });
  }

  release(path) {
    this.held.get(path).resolve();
  }

  /** A step that calls the path that is its id. */
  step(id, { method = 'GET', ...more } = {}) {
    return { id, component: '/http/request', input: { method, url: `${this.url}/${id}` }, ...more };
  }
}
