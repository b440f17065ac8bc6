import { deferred } from '../../engine/deferred.ts';
import { describeFailure } from '../../engine/describe.ts';
import { tasksInDoubt, type Decision } from '../../engine/doubt.ts';
import { Engine, type RunHandle } from '../../engine/engine.ts';
import type { Ports } from '../../engine/ports.ts';
import type { RunState } from '../../engine/run-state.ts';
import { load } from '../../engine/stored.ts';
import { messageOf } from '../../flow/errors.ts';
import { openPorts } from '../ports.ts';
import { EXIT, ExitError, tell } from './exit.ts';
import { followRun } from './progress.ts';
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
  const id = options.id ?? ports.newId();
  async function startOrResume(engine: Engine): Promise<RunHandle> {
    const known = await engine.resume(id, { force: true });
    if (known) return known;
    const request = await requestFrom(path, options, ports);
    return engine.start({ id, ...request });
  }

  try {
    await report(await attend(id, options, ports, startOrResume), options, ports);
  } finally {
    ports.close();
  }
}

/** Stays with a run until it ends, or until it cannot go on without the user. */
async function attend(
  id: string,
  { data, inDoubt }: RunOptions,
  ports: Ports,
  begin: (engine: Engine) => Promise<RunHandle>,
): Promise<RunState> {
  const stop = deferred<never>();
  function giveUp(reason: string, flags = '') {
    const advice = `To go on, repeat the command with --id ${id}${flags}`;
    stop.reject(new ExitError(EXIT.failure, `${reason}\n${advice}`));
  }

  function settleDoubts(state: RunState) {
    const doubts = tasksInDoubt(state);
    if (inDoubt) {
      for (const doubt of doubts)
        engine.command(id, { type: 'decide', doubt, decision: inDoubt }).catch(stop.reject);
    } else if (doubts.length > 0 && state.status === 'waiting') {
      // Leaving while another branch is at work would put that one in doubt too.
      const lines = doubts.map(
        ({ step }) => `Step "${step}" was cut off, and may or may not have had its effect.`,
      );
      giveUp(lines.join('\n'), ' and --in-doubt retry, done or fail');
    }
  }

  const progress = followRun(tell, settleDoubts);
  const engine = new Engine(ports, {
    ...progress.observer,
    onStall: (error) => error && giveUp(`${data} cannot be written: ${messageOf(error)}`),
  });
  const interrupt = () => giveUp('Interrupted.');
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  try {
    const state = await Promise.race([stop.promise, begin(engine).then(({ ended }) => ended)]);
    if (!progress.hasSeenRun()) tell(`Run ${id} has ended before.`);
    return state;
  } finally {
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
    await engine.close();
  }
}

async function report(
  { id, ending }: RunState,
  { out }: RunOptions,
  { blobs }: Ports,
): Promise<void> {
  if (ending?.status === 'failed') throw new ExitError(EXIT.failure, describeFailure(ending.error));
  if (ending?.status !== 'succeeded') throw new ExitError(EXIT.failure, 'The run was cancelled.');

  const output = await load(blobs, ending.output);
  const files = filesIn(output);
  if (out !== undefined) {
    const paths = await saveFiles(files, out, blobs).catch((error: unknown) => {
      throw new ExitError(
        EXIT.failure,
        `The run succeeded, but its files cannot be saved in ${out}: ${messageOf(error)}\nTo save them without running again, repeat the command with --id ${id}`,
      );
    });
    for (const path of paths) tell(`Saved ${path}`);
  } else if (files.length > 0) {
    tell(`To save ${files.map(({ name }) => name).join(', ')}, add --out DIR.`);
  }
  process.stdout.write(`${JSON.stringify(output, null, 2)}\n`);
}
