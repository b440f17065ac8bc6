import { IndexedDBStorageAdapter, WorkflowEngine } from 'millrace';
import { orders } from './orders.js';

async function serve({ api, start }) {
  const engine = new WorkflowEngine({ storage: new IndexedDBStorageAdapter() });
  engine.registerWorkflow(orders(api));
  if (start) return { id: await engine.startRun({ kind: 'order', input: { order: 0 } }) };
  const [id] = await engine.resumeAllInterrupted();
  return engine.waitForRun(id, { timeout: 100_000 });
}

onmessage = async ({ data }) => {
  postMessage(await serve(data).catch((error) => ({ error: error.stack })));
};
