import { deferred } from '../../engine/deferred.ts';
import { describeFailure } from '../../engine/describe.ts';
import { tasksInDoubt, type Decision } from '../../engine/doubt.ts';
import { Engine } from '../../engine/engine.ts';
import type { Append } from '../../engine/journal.ts';
import type { Ports } from '../../engine/ports.ts';
import { RunState } from '../../engine/run-state.ts';
import { load } from '../../engine/stored.ts';
import { messageOf } from '../../flow/errors.ts';
import { openPorts } from '../ports.ts';
import { EXIT, ExitError, tell } from './exit.ts';
import { progressOf } from './progress.ts';
import { requestFrom, type RequestOptions } from './request.ts';
import { filesIn, saveFiles } from './save-files.ts';

export interface RunOptions extends RequestOptions {
  data: string;
  id?: string;
  out?: string;
  inDoubt?: Decision;
}

export async function run(path: string, options: RunOptions): Promise<void> {
  const ports = openPorts(options.data);
  try {
    await report(await execute(path, options, ports), options, ports);
  } finally {
    ports.close();
  }
}

async function execute(path: string, options: RunOptions, ports: Ports): Promise<RunState> {
  const id = options.id ?? ports.newId();
  const stop = deferred<never>();
  const giveUp = (reason: string, flags = '') =>
    stop.reject(
      new ExitError(
        EXIT.failure,
        `${reason}\nTo go on, repeat the command with --id ${id}${flags}`,
      ),
    );

  /** The run as far as it is committed. */
  let state: RunState | undefined;
  const onCommit = ({ from, entries }: Append) => {
    if (from === 0) state = new RunState(id, entries.slice(0, 1));
    if (!state) return;
    for (const entry of entries.slice(from === 0 ? 1 : 0)) {
      state.apply(entry);
      for (const line of progressOf(entry, state)) tell(line);
    }
    settleDoubts(state);
  };

  function settleDoubts(current: RunState) {
    const doubts = current.status === 'waiting' ? tasksInDoubt(current) : [];
    if (doubts.length === 0) return;
    const { inDoubt } = options;
    if (inDoubt) {
      for (const task of doubts) engine.decide(id, task, inDoubt).catch(stop.reject);
      return;
    }
    const lines = doubts.map(
      ({ step }) => `Step "${step}" was cut off, and may or may not have had its effect.`,
    );
    giveUp(lines.join('\n'), ' and --in-doubt retry, done or fail');
  }

  const engine = new Engine(ports, {
    onCommit,
    onStall: (error) => error && giveUp(`${options.data} cannot be written: ${messageOf(error)}`),
  });
  const interrupt = () => giveUp('Interrupted.');
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);

  async function toTheEnd() {
    const past = await ports.journal.read(id);
    if (past.length > 0) {
      state = new RunState(id, past);
      tell(
        `Run ${id} ${state.ending ? 'has ended before' : 'goes on, with the flow and input it started with'}.`,
      );
      const resumed = await engine.resume(id);
      settleDoubts(state);
      if (resumed) return resumed.ended;
    }
    const request = await requestFrom(path, options, ports);
    tell(`Run ${id}`);
    return (await engine.start({ id, ...request })).ended;
  }

  try {
    return await Promise.race([stop.promise, toTheEnd()]);
  } finally {
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
    await engine.close();
  }
}

async function report({ ending }: RunState, { out }: RunOptions, { blobs }: Ports): Promise<void> {
  if (ending?.status === 'failed') throw new ExitError(EXIT.failure, describeFailure(ending.error));
  if (ending?.status !== 'succeeded') throw new ExitError(EXIT.failure, 'The run was cancelled.');

  const output = await load(blobs, ending.output);
  const files = filesIn(output);
  if (out !== undefined) {
    for (const path of await saveFiles(files, out, blobs)) tell(`Saved ${path}`);
  } else if (files.length > 0) {
    tell(`To save ${files.map(({ name }) => name).join(', ')}, add --out DIR.`);
  }
  process.stdout.write(`${JSON.stringify(output, null, 2)}\n`);
}
