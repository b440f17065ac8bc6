// Part of the service worker. It turns bytes that a tab sends into a download: see browser/download.ts.
/** @type {Map<string, { name: string, size: number, port: MessagePort }>} */
const offers = new Map();

/** @typedef {Event & { request: Request, respondWith(response: Response): void }} FetchEvent */

self.addEventListener('message', ({ data, ports: [port] }) => {
  if (data?.type !== 'save' || !port) return;
  offers.set(data.url, { ...data, port });
  port.postMessage('ready');
});

self.addEventListener('fetch', (fetched) => {
  const event = /** @type {FetchEvent} */ (fetched);
  const offer = offers.get(event.request.url);
  if (!offer) return;
  offers.delete(event.request.url);
  const { name, size, port } = offer;
  const body = new ReadableStream({
    // One part at a time, so that a slow disk holds the tab back.
    async pull(controller) {
      port.postMessage('more');
      const { data } = await new Promise((resolve) => (port.onmessage = resolve));
      if (data === 'end') controller.close();
      else if (data === 'failed') controller.error(new Error('The file cannot be read.'));
      else controller.enqueue(data);
    },
    cancel: () => port.postMessage('cancelled'),
  });
  const encoded = encodeURIComponent(name.toWellFormed()).replace(
    /['()*]/g,
    (sign) => `%${sign.charCodeAt(0).toString(16)}`,
  );
  const headers = {
    'Content-Type': 'application/octet-stream',
    'Content-Disposition': `attachment; filename*=UTF-8''${encoded}`,
    'Content-Length': String(size),
    'X-Content-Type-Options': 'nosniff',
  };
  event.respondWith(new Response(body, { headers }));
});
