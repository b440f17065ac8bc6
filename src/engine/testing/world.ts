import { EventEmitter, once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { z } from 'zod';
import { MemoryChunks } from '../../blobs/memory-chunks.ts';
import { BlobStore } from '../../blobs/store.ts';
import { flowSteps } from '../../steps/flow/index.ts';
import { inProcessSandbox } from '../../steps/sandbox/testing/in-process.ts';
import { deferred } from '../deferred.ts';
import { Engine } from '../engine.ts';
import type { MemoryOwners } from '../memory-journal.ts';
import { openQuestions } from '../questions.ts';
import { RunState } from '../run-state.ts';
import { statusOf } from '../step-state.ts';
import { load } from '../stored.ts';
import { FakeClock } from './fake-clock.ts';
import { MemoryJournal } from './memory-journal.ts';
import { storeOf } from './secrets.ts';

const sandbox = inProcessSandbox();
const READS = ['read', 'find', 'unfinished', 'messages', 'lastMessage'];
const input = z.strictObject({ name: z.string(), value: z.unknown().optional() });

/** Calls `World.handlers[name]`. Without one, its result is its value, or else its name. */
export const operation = (name, { effects = 'none', value = undefined } = {}) => ({
  component: `/${effects}`,
  input: { name, ...(value !== undefined && { value }) },
});

export const step = (id, { effects = 'none', value = undefined, ...more } = {}) => ({
  id,
  ...operation(id, { effects, value }),
  ...more,
});

export const pause = (id, duration, more = {}) => ({
  id,
  component: '/flow/wait',
  input: { duration },
  ...more,
});

/** A step of the flow family. `input.flow` may be a list of steps, of which the last is the output. */
export const control = (id, kind, { flow, ...input }, more = {}) => {
  const body = Array.isArray(flow) ? { steps: flow, output: { $step: flow.at(-1).id } } : flow;
  const given = typeof body === 'object' ? { $literal: body } : body;
  return {
    id,
    component: `/flow/${kind}`,
    input: { ...input, ...(given && { flow: given }) },
    ...more,
  };
};

export const item = { $input: '$' };

export const flowOf = (steps, output = null) => ({ millrace: 1, steps, output });

/** All that outlives a process: storage, time, and the calls that steps made. */
export class World {
  readonly journal = new MemoryJournal();
  readonly chunks = new MemoryChunks();
  readonly blobs = new BlobStore(this.chunks);
  readonly clock = new FakeClock();
  readonly sandbox = sandbox;
  readonly handlers = {};
  readonly calls = [];
  /** More step types, for the processes that are booted from now on. */
  readonly types = [];
  /** The device's secrets, each `{ name, value, origins }`. */
  secrets = [];
  /** What `random` gives. */
  chance = 0.5;
  /** The process that was booted last. */
  engine: Engine;
  private readonly events = new EventEmitter().setMaxListeners(0);
  private nonces = 0;

  /** With `owners`, its processes can tell whether the others are alive. */
  constructor(private readonly owners?: MemoryOwners) {
    this.boot();
  }

  /** Starts another process. `commit` stands between it and the journal. */
  boot({ commit = (appends) => this.journal.commit(appends), ...observer } = {}) {
    const { journal, blobs, clock } = this;
    let alive = true;
    const types = ['none', 'idempotent', 'once'].map((effects) => ({
      name: `/${effects}`,
      input,
      effects: () => effects,
      run: async (given, context) => alive && this.call(given, context),
    }));
    const ports = {
      catalogue: new Map([...types, ...flowSteps, ...this.types].map((type) => [type.name, type])),
      journal: {
        ...Object.fromEntries(READS.map((name) => [name, (...given) => journal[name](...given)])),
        claim: (...given) => journal.claim(...given),
        post: async (message) => {
          if (!alive) throw new Error('The process is gone.');
          return journal.post(message);
        },
        commit: async (appends) => {
          if (!alive) throw new Error('The process is gone.');
          return commit(appends).finally(() => this.events.emit('change'));
        },
      },
      blobs,
      clock,
      sandbox,
      fetch,
      secrets: storeOf(() => this.secrets),
      newId: () => `nonce${++this.nonces}`,
      random: () => this.chance,
      sharing: this.owners && { owners: this.owners, pollInterval: 100 },
    };
    const engine = new Engine(ports, observer);
    this.crash = () => {
      alive = false;
      void engine.close();
    };
    return (this.engine = engine);
  }

  /** Kills the process that was booted last: it writes and calls nothing more. */
  crash: () => void;

  restart(id = 'run') {
    this.crash();
    return this.boot().resume(id);
  }

  start(flow, request = {}) {
    return this.engine.start({ id: 'run', flow, ...request });
  }

  async run(flow, request = {}) {
    return this.outcome(await this.start(flow, request));
  }

  /** How a run ended, with its output loaded. */
  async outcome({ ended }) {
    const { ending } = await ended;
    return ending.output ? { ...ending, output: await load(this.blobs, ending.output) } : ending;
  }

  /** The run as far as it is committed. */
  state(id = 'run') {
    return new RunState(id, this.journal.entries(id));
  }

  statuses(id = 'run') {
    return Object.fromEntries([...this.state(id).steps].map(([name, at]) => [name, statusOf(at)]));
  }

  get called() {
    return this.calls.map(({ name }) => name);
  }

  /** The values that the calls of one name were given. */
  valuesOf(name) {
    return this.calls.filter((call) => call.name === name).map(({ value }) => value);
  }

  /** Lets all that can go on without the clock do so. */
  async settle() {
    for (let turn = 0, seen = -1; turn < 20; turn++) {
      const progress = this.journal.commits.length + this.calls.length;
      if (progress !== seen) [seen, turn] = [progress, 0];
      await setImmediate();
    }
  }

  async answer(answer, id = 'run') {
    await this.until(
      () => this.journal.entries(id).length > 0 && openQuestions(this.state(id)).length > 0,
    );
    const [question] = openQuestions(this.state(id));
    return this.engine.command(id, { type: 'answer', question, answer });
  }

  untilRun(status, id = 'run') {
    return this.until(
      () => this.journal.entries(id).length > 0 && this.state(id).status === status,
    );
  }

  /** Checks again after each commit and each call. */
  async until(holds) {
    while (!holds()) await once(this.events, 'change');
  }

  untilStatus(name, status) {
    return this.until(() => this.statuses()[name] === status);
  }

  untilCalled(name, times = 1) {
    return this.until(() => this.called.filter((each) => each === name).length >= times);
  }

  fail(name, times = Infinity) {
    this.handlers[name] = () => {
      if (times-- > 0) throw new Error(`${name} broke`);
      return name;
    };
  }

  /** Calls of this name go on until they are aborted, or until the result is resolved. */
  hold(name) {
    const result = deferred();
    this.handlers[name] = (_, { signal }) =>
      Promise.race([result.promise, once(signal, 'abort').then(() => signal.throwIfAborted())]);
    return result;
  }

  private call({ name, value = name }, context) {
    this.calls.push({ name, value, at: this.clock.now(), key: context.idempotencyKey });
    this.events.emit('change');
    return Object.hasOwn(this.handlers, name) ? this.handlers[name](value, context) : value;
  }
}
