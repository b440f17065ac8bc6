import { Abort } from '../engine/abort.ts';
import { Engine, type EngineOptions, type RunHandle } from '../engine/engine.ts';
import type { Entry } from '../engine/journal.ts';
import type { Ports, Sandbox } from '../engine/ports.ts';
import { blobsOf } from '../engine/references.ts';
import { insistOnSecretsLeft } from '../engine/secrets/before-run.ts';
import { messageOf } from '../flow/errors.ts';
import { WorkflowEngineError } from './errors.ts';
import { MemoryEventTransport } from './events/memory-transport.ts';
import type { EventTransport, WorkflowEvent } from './events/types.ts';
import { LiveRun, type RunHost } from './live-run.ts';
import { ConsoleLogger, contained, harmless } from './logger.ts';
import type { WorkflowEngineConfig } from './options.ts';
import { givenSecrets } from './secrets.ts';
import { startRun } from './starting.ts';
import { MemoryStorageAdapter } from './storage/memory.ts';
import { invalidOption } from './storage/paging.ts';
import { RunReader } from './storage/reader.ts';
import type { StorageAdapter } from './storage/types.ts';
import type { Logger } from './types.ts';
import { limitOf } from './workflows/compile.ts';
import { functionSteps } from './workflows/function-steps.ts';
import { checkHandlers } from './workflows/handlers.ts';
import { Registry, type Snapshot } from './workflows/registry.ts';
import { afterRun, beforeRun } from './workflows/run-hooks.ts';

/** How often to look for what other engines have posted, in milliseconds. */
const POLL_INTERVAL = 200;

/** What differs between Node and a browser. */
export type Platform = Pick<Ports, 'clock' | 'fetch' | 'machine' | 'secrets'> & {
  sandbox: Sandbox & { close(): void };
};

/** Joins the engine to one program's definitions, storage, subscribers and logger. */
export class Runtime implements RunHost {
  readonly storage: StorageAdapter;
  readonly events: EventTransport;
  readonly logger: Logger;
  readonly defaultTimeout: number | undefined;
  readonly registry = new Registry(functionSteps((id) => this.liveRun(id)));
  readonly ports: Ports;
  readonly reader: RunReader;
  readonly engine: Engine;
  readonly live = new Map<string, LiveRun>();
  /** The definitions of runs that are being created. */
  readonly starting = new Map<string, Snapshot>();
  /** Calls that must have ended before the storage closes. */
  readonly calls = new Set<Promise<unknown>>();
  /** Fires once the engine has let go of its runs. */
  readonly closed = new Abort();
  persisted = Promise.resolve();
  stopping: Promise<void> | undefined;

  constructor(
    {
      storage = new MemoryStorageAdapter(),
      events,
      logger,
      secrets,
      settings = {},
    }: WorkflowEngineConfig,
    readonly platform: Platform,
  ) {
    checkConfig(storage, settings);
    this.storage = storage;
    this.logger = harmless(logger ?? new ConsoleLogger());
    this.events = events ?? new MemoryEventTransport(this.logger);
    this.defaultTimeout = limitOf(settings.defaultTimeout);
    const { journal, chunks, owners } = storage.stores;
    this.ports = {
      ...platform,
      secrets:
        secrets === undefined ? (platform.secrets ?? givenSecrets({})) : givenSecrets(secrets),
      catalogue: this.registry.catalogue,
      journal,
      blobs: blobsOf(journal, chunks),
      newId: () => crypto.randomUUID(),
      random: Math.random,
      sharing: { owners, pollInterval: POLL_INTERVAL },
    };
    this.reader = new RunReader(this.ports.blobs);
    const maxConcurrency = limitOf(settings.maxConcurrency);
    this.engine = new Engine(this.ports, { ...this.observer(), maxConcurrency });
  }

  readonly nextTurn = () => this.ports.clock.nextTurn();

  readonly spawn: RunHost['spawn'] = (options, step) => startRun(this, options, step);

  readonly publish = (event: WorkflowEvent): void => {
    const { events, logger } = this;
    const report = (error: unknown) =>
      logger.error(`The transport failed on ${event.eventType} of ${event.runId}.`, error);
    void contained(() => events.emit(event), report);
    if (!events.persist) return;
    this.persisted = this.persisted.then(() => contained(() => events.persist?.(event), report));
  };

  /** Runs a call that changes something, unless the engine has let go of its runs. */
  async whileOpen<T>(work: () => Promise<T>): Promise<T> {
    if (this.closed.aborted) throw this.closed.reason;
    return this.beforeClose(work());
  }

  async beforeClose<T>(call: Promise<T>): Promise<T> {
    this.calls.add(call);
    return call.finally(() => this.calls.delete(call));
  }

  /** Says so if this engine loses a run, since nobody else would. */
  watch(id: string, handle: RunHandle): void {
    const run = this.live.get(id);
    if (handle.found !== 'here' || !run) return;
    handle.ended.catch((error: unknown) => {
      if (this.stopping || this.live.get(id) !== run) return;
      this.live.delete(id);
      this.logger.warn(`This engine no longer has run ${id}. ${messageOf(error)}`);
    });
  }

  private liveRun(id: string): LiveRun {
    const run = this.live.get(id);
    if (!run) throw new Error(`Run ${id} is no longer this engine's.`);
    return run;
  }

  private follow(id: string, snapshot: Snapshot | undefined, past: readonly Entry[]): void {
    const run = new LiveRun(id, snapshot ?? this.registry.snapshot, past, this);
    this.live.set(id, run);
    run.announcer.ended.listen(() => this.live.get(id) === run && this.live.delete(id));
  }

  private observer(): EngineOptions {
    return {
      onCommit: ({ runId, entries }) => {
        const [first] = entries;
        if (first?.type === 'run.started') {
          // A child that a flow starts is one of the flows that its parent was linked with.
          const parent = this.live.get(first.header.parent?.run ?? '');
          this.follow(runId, this.starting.get(runId) ?? parent?.snapshot, []);
        }
        this.live.get(runId)?.announcer.announce(entries);
      },
      onTakeOver: (runId, entries) => this.follow(runId, undefined, entries),
      onStall: (error) => {
        if (error === undefined) this.logger.info('The storage takes writes again.');
        else
          this.logger.error('The storage refuses a write. Runs stand still until it works.', error);
      },
      canResume: (state, flow) => {
        checkHandlers(flow, this.registry.snapshot, this.ports.catalogue);
        return insistOnSecretsLeft(state, flow, this.ports);
      },
      beforeRun: (context) => beforeRun(this.liveRun(context.state.id), context),
      afterRun: (context, ending) =>
        afterRun(this.liveRun(context.state.id), context, ending, this.ports.clock.now()),
    };
  }
}

function checkConfig(storage: unknown, settings: Record<string, unknown>): void {
  const { stores } = Object(storage) as { stores?: Partial<StorageAdapter['stores']> };
  if (!stores?.journal || !stores.chunks || !stores.owners) {
    throw new WorkflowEngineError(
      'INVALID_STORAGE',
      'This storage has no journal. Millrace appends to journals, and never calls createRun or updateRun. Use MemoryStorageAdapter, SQLiteStorageAdapter or IndexedDBStorageAdapter, or extend JournalStorageAdapter with { journal, chunks, owners }: see docs/library-storage.md.',
    );
  }
  for (const name of ['defaultTimeout', 'maxConcurrency']) {
    const value = settings[name] ?? 0;
    if (typeof value !== 'number' || Number.isNaN(value)) {
      throw invalidOption(`settings.${name} must be a number.`);
    }
  }
}
