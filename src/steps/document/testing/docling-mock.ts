import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';

/** The routes of docling-serve's v1 API, on loopback. `pages` is what it finds on each page. */
export class DoclingMock {
  pages = ['## Invoice\n\nTotal: 12', '', 'Thank you.'];
  apiKey;
  taskStatus = 'success';
  /** Merged into the result. */
  result = {};
  isSyncOnly = false;
  readonly uploads = [];
  readonly tasks = new Map();
  url;

  private readonly server = createServer(async (request, response) => {
    const [status, body] = await this.answer(request);
    response.writeHead(status, { 'Content-Type': 'application/json' }).end(JSON.stringify(body));
  });

  async start() {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    this.url = `http://127.0.0.1:${this.server.address().port}`;
    return this;
  }

  stop() {
    this.server.close().closeAllConnections();
  }

  private async answer(request) {
    const { url, headers, method } = request;
    const content = await buffer(request);
    if (headers['x-api-key'] !== this.apiKey)
      return [401, { detail: `Wrong key ${headers['x-api-key']}` }];
    if (method === 'POST' && url === `/v1/convert/file${this.isSyncOnly ? '' : '/async'}`) {
      const form = await new Response(content, { headers }).formData();
      const task_id = `task-${this.uploads.push(form)}`;
      this.tasks.set(task_id, form);
      return [200, this.isSyncOnly ? this.converted(form) : { task_id, task_status: 'pending' }];
    }
    const [, route, task_id] = /^\/v1\/(status\/poll|result)\/(.+)$/.exec(url) ?? [];
    if (!this.tasks.has(task_id)) return [404, { detail: 'Not Found' }];
    if (route === 'result') return [200, this.converted(this.tasks.get(task_id))];
    return [200, { task_id, task_status: this.taskStatus }];
  }

  /** As in Docling, an empty page gets no page break of its own. */
  private converted(form) {
    const numbered = this.pages.map((text, at) => ({ text, page_no: at + 1 }));
    const layout = {
      pages: Object.fromEntries(numbered.map(({ page_no }) => [page_no, { page_no }])),
      texts: numbered.map(({ text, page_no }) => ({
        content_layer: text ? 'body' : 'furniture',
        prov: [{ page_no }],
      })),
    };
    const document = {
      md_content: this.pages
        .filter(Boolean)
        .join(`\n\n${form.get('md_page_break_placeholder')}\n\n`),
      json_content: form.getAll('to_formats').includes('json') ? layout : null,
    };
    return { document, status: 'success', errors: [], ...this.result };
  }
}
