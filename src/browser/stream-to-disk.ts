import type { Bytes } from '../blobs/hash.ts';

/** An older service worker never answers. */
const PATIENCE = 5000;
/** A browser ends a service worker that has heard nothing for half a minute. */
const HEARTBEAT = 10_000;

/**
 * Saves bytes as fast as the disk takes them, through the service worker's `public/save.js`. False
 * if there is no such worker, and then nothing has been read.
 */
export async function streamToDisk(name: string, parts: AsyncIterable<Bytes>, size: number) {
  const worker = 'serviceWorker' in navigator && navigator.serviceWorker.controller;
  if (!worker) return false;
  const { port1: port, port2 } = new MessageChannel();
  const requests = new ReadableStream<unknown>({
    start: (queue) => void (port.onmessage = ({ data }) => queue.enqueue(data)),
  }).getReader();
  const isAsked = async (word: string) => (await requests.read()).value === word;

  const url = new URL(`save/${crypto.randomUUID()}`, worker.scriptURL).href;
  worker.postMessage({ type: 'save', url, name, size }, [port2]);
  const silence = new Promise<false>((resolve) => setTimeout(resolve, PATIENCE, false));
  if (!(await Promise.race([isAsked('ready'), silence]))) return false;

  // A link with `download` would go past the service worker.
  const frame = Object.assign(document.createElement('iframe'), { hidden: true, src: url });
  document.body.append(frame);
  const heartbeat = setInterval(() => worker.postMessage({ type: 'saving' }), HEARTBEAT);
  const stay = (event: Event) => event.preventDefault();
  addEventListener('beforeunload', stay);
  try {
    for await (const part of parts) {
      if (!(await isAsked('more'))) return true;
      port.postMessage(part, [part.buffer]);
    }
    if (await isAsked('more')) port.postMessage('end');
    return true;
  } catch (error) {
    if (await isAsked('more')) port.postMessage('failed');
    throw error;
  } finally {
    clearInterval(heartbeat);
    removeEventListener('beforeunload', stay);
    frame.remove();
  }
}
