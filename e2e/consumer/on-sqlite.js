// Arguments: the database, the API, and how many orders to start. It never calls shutdown.
import { SQLiteStorageAdapter, WorkflowEngine } from 'millrace';
import { orders } from './orders.js';

const [path, api, count] = process.argv.slice(2);
const engine = new WorkflowEngine({ storage: new SQLiteStorageAdapter({ path }) });
engine.registerWorkflow(orders(api));

for (let order = 0; order < Number(count); order++) {
  await engine.startRun({ kind: 'order', input: { order } });
}
const resumed = await engine.resumeAllInterrupted();
console.error('resumed');
const { items } = await engine.getStorage().listRuns();
const runs = await Promise.all(items.map(({ id }) => engine.waitForRun(id, { timeout: 100_000 })));
console.log(JSON.stringify({ resumed, runs }));
