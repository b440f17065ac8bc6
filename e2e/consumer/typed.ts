// Compiled, and then run. Each `@ts-expect-error` proves that a type is not `any`.
import {
  createRegistry,
  MemoryStorageAdapter,
  SilentLogger,
  StepFailure,
  WorkflowEngine,
  WorkflowEngineError,
  withRetry,
  type BuiltInEventType,
  type RunResult,
  type RunStatus,
  type WorkflowContext,
  type WorkflowDefinition,
  type WorkflowStep,
} from 'millrace';
import { BlobStore, fileOf, MemoryChunks, TieredChunks } from 'millrace/blobs';
import { MemoryEventTransport, type WorkflowEvent } from 'millrace/events';
import {
  IndexedDBStorageAdapter,
  JournalStorageAdapter,
  SQLiteStorageAdapter,
  type StorageAdapter,
} from 'millrace/storage';
import { z } from 'zod';

interface Order {
  amount: number;
}

const charge: WorkflowStep<Order> = {
  key: 'charge',
  name: 'Charge',
  onError: 'retry',
  handler: async (ctx: WorkflowContext<Order>) => withRetry(async () => ctx.input.amount * 2),
};
const order: WorkflowDefinition<Order> = {
  kind: 'order',
  name: 'Order',
  steps: [charge],
  hooks: { afterRun: async (ctx, result: RunResult) => ctx.logger.info(result.status) },
};

export const adapters: (() => StorageAdapter)[] = [
  () => new SQLiteStorageAdapter({ path: 'runs.db', tablePrefix: 'shop' }),
  () => new IndexedDBStorageAdapter({ name: 'shop' }),
  () => new JournalStorageAdapter(new MemoryStorageAdapter().stores),
  // @ts-expect-error It needs a database or a path.
  () => new SQLiteStorageAdapter({}),
];
export const { recipes } = createRegistry();
// The workbench's hints for forms must not have reached this program's zod.
export const tagged = z.string().meta({ editor: 'vim' });

const events = new MemoryEventTransport();
const engine = new WorkflowEngine({ events, logger: new SilentLogger() });
const end: BuiltInEventType = 'run.completed';
events.subscribeToType(end, ({ timestamp }: WorkflowEvent) => timestamp.getTime());
engine.registerWorkflow(order);
engine.registerStepType({
  name: '/shop/round',
  input: z.object({ value: z.number() }),
  run: ({ value }) => value.toFixed(1),
});
engine.registerWorkflow({
  kind: 'mixed',
  name: 'Mixed',
  inputSchema: z.object({ amount: z.number() }),
  steps: [
    {
      key: 'half',
      name: 'Half',
      handler: ({ input }) => input.amount / 2,
      // @ts-expect-error The schema gives the input its type.
      skipIf: ({ input }) => input.total === 0,
      status: async (ctx, ticket) => ({
        state: ctx.attempt > 0 ? 'done' : 'pending',
        result: ticket,
      }),
      compensate: (ctx) => Promise.reject(new StepFailure(ctx.runId, { retry: false })),
    },
    { key: 'round', component: '/shop/round', input: { value: { $step: 'half' } } },
  ],
});
engine.addStep('order', { key: 'log', name: 'Log', handler: (ctx) => ctx.results.charge });

const cache = { chunks: new MemoryChunks() };
const blobs = new BlobStore(
  new TieredChunks([cache, { chunks: engine.getStorage().stores.chunks }]),
);
const file = fileOf(await blobs.put(new Blob(['a,b']).stream()), 'a.csv', { metadata: { by: 1 } });
// @ts-expect-error A size is a number.
const size: string = (await engine.blobs.properties(file.blob)).size;
await engine.blobs.bytes(file.blob, { start: 1, end: Number(size) });

const id = await engine.startRun<Order>({ kind: 'mixed', input: { amount: 3 } });
const run = await engine.waitForRun<{ round: string }>(id);
const status: RunStatus = run.status;
// @ts-expect-error The input has a type.
const refused = engine.startRun<Order>({ kind: 'mixed', input: { amount: '3' } });
const code = await refused.catch((error) => WorkflowEngineError.fromError(error).code);
console.log(status, run.output?.round, code);
