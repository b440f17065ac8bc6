import { World } from '../../../engine/testing/world.ts';
import { listRows } from '../../../tables/table.ts';
import { request } from '../request.ts';

export const call = (input, more = {}) => ({ id: 'call', component: request.name, input, ...more });

/** An engine whose requests are real. */
export class HttpWorld extends World {
  constructor() {
    super();
    this.types.push(request);
    this.boot();
  }

  static flowOf = (input, more) => ({
    millrace: 1,
    steps: [call(input, more)],
    output: { $step: 'call' },
  });

  /** The result of one request, with a table's `rows`. A failure throws. */
  async request(input, more?) {
    return this.result(await this.start(HttpWorld.flowOf(input, more)));
  }

  async result(started) {
    const { error, output } = await this.outcome(started);
    if (error) throw new Error(error.message);
    if (output.body?.kind !== 'table') return output;
    const context = { blobs: this.blobs, signal: new AbortController().signal, progress() {} };
    return { ...output, rows: await listRows(output.body, context) };
  }
}

export const json = (response, body, headers = {}, status = 200) =>
  response
    .writeHead(status, { 'Content-Type': 'application/json', ...headers })
    .end(typeof body === 'string' ? body : JSON.stringify(body));
