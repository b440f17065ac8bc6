import { TakenOverError } from '../../engine/committer.ts';
import { deferred } from '../../engine/deferred.ts';
import { tasksInDoubt, type Decision } from '../../engine/doubt.ts';
import { Engine, type RunHandle } from '../../engine/engine.ts';
import type { Ports } from '../../engine/ports.ts';
import type { RunState } from '../../engine/run-state.ts';
import { formatDuration } from '../../flow/duration.ts';
import { insistOnSecretsLeft } from '../../engine/secrets/before-run.ts';
import { messageOf } from '../../flow/errors.ts';
import { counted } from '../../tables/wording.ts';
import { EXIT, ExitError, explained, tell } from './exit.ts';
import { taskName } from './hints.ts';
import { Progress } from './progress.ts';
import { unfinishedBelow } from './store.ts';
import { hanging } from './text.ts';

/** How long the steps at work have to finish when the process is about to leave. */
const GRACE = 5000;
/** Under `npx` one Ctrl+C arrives twice: from the terminal, and passed on by npm. */
const ECHO = 250;

export interface Attendance {
  id: string;
  data: string;
  inDoubt?: Decision;
  /** How to come back to the run, such as `repeat the command with --id job`. */
  again: (flags?: string) => string;
  begin: (engine: Engine) => Promise<RunHandle>;
}

/** Stays with a run and its child runs until they end, or until they cannot go on without the user. */
export async function attend(attendance: Attendance, ports: Ports): Promise<RunState> {
  const { id, data, inDoubt, again } = attendance;
  const stop = deferred<never>();
  let grace = GRACE;
  const advice = (flags?: string) => `To go on, ${again(flags)}`;
  const giveUp = (reason: string, flags?: string) =>
    stop.reject(new ExitError(EXIT.failure, `${reason}\n${advice(flags)}`));

  function settleDoubts() {
    const { states } = progress;
    const doubts = states.flatMap((state) =>
      tasksInDoubt(state).map((doubt) => ({ state, doubt })),
    );
    if (inDoubt) {
      for (const { state, doubt } of doubts)
        engine.command(state.id, { type: 'decide', doubt, decision: inDoubt }).catch(stop.reject);
    } else if (doubts.length > 0 && states.every(({ status }) => status !== 'running')) {
      // Leaving while another branch is at work could put that one in doubt too.
      const lines = doubts.map(({ state, doubt }) => {
        const child = state.id === id ? '' : ` of the child run ${state.id}`;
        return `Step "${taskName(state, doubt)}"${child} was cut off, and may or may not have had its effect.`;
      });
      giveUp(lines.map(hanging).join('\n'), '--in-doubt retry, done or fail');
    }
  }

  const progress = new Progress(attendance, tell, settleDoubts);
  const engine = new Engine(ports, {
    ...progress.observer,
    canResume: (state, flow) => insistOnSecretsLeft(state, flow, ports),
    onStall(error) {
      if (!error) return;
      grace = 0;
      giveUp(`${data} cannot be written: ${explained(error)}`);
    },
  });

  let interruptedAt: number | undefined;
  function interrupt() {
    if (interruptedAt !== undefined) {
      if (ports.clock.now() - interruptedAt < ECHO) return;
      tell(`Interrupted again, so the steps at work are cut off.\n${advice()}`);
      process.exit(EXIT.failure);
    }
    interruptedAt = ports.clock.now();
    if (progress.states.some(({ open }) => open.count('running') > 0))
      tell(
        `Steps at work have ${formatDuration(GRACE)} to finish. Interrupt again to leave at once.`,
      );
    giveUp('Interrupted.');
  }

  process.on('SIGINT', interrupt).on('SIGTERM', interrupt);
  let ended: RunState | undefined;
  const following = followFamily(attendance, engine, progress, ports).then(
    (state) => (ended = state),
  );
  try {
    return await Promise.race([stop.promise, following]);
  } catch (error) {
    await engine.drain(grace);
    // Its last step may have been among those that were let finish.
    await ports.clock.nextTurn();
    if (ended) return ended;
    throw error;
  } finally {
    await engine.close();
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
  }
}

async function followFamily(
  { id, begin }: Attendance,
  engine: Engine,
  progress: Progress,
  ports: Ports,
) {
  const handle = await begin(engine);
  if (handle.found === 'elsewhere')
    tell(`Run ${id} is at work in another process. Waiting for it.`);
  if (handle.found === 'ended' && !progress.hasSeenRun) tell(`Run ${id} has ended before.`);

  // Nothing else would come back to a child run that its parent does not wait for.
  const troubled = new Set<string>();
  const follow = async (child: string) => {
    try {
      const taken = await engine.resume(child);
      if (!taken) troubled.add(child);
      await taken?.ended;
      return undefined;
    } catch (error) {
      troubled.add(child);
      return error instanceof TakenOverError ? undefined : error;
    }
  };
  const left = async () =>
    (await unfinishedBelow(ports, id)).filter((run) => !troubled.has(run.id));
  const troubles = (await left()).map((child) => follow(child.id));
  const state = await handle.ended;

  for (let children = await left(); children.length > 0; children = await left()) {
    tell(`Run ${id} has ended. Waiting for ${counted(children.length, 'child run')}.`);
    const more = children.map((child) => follow(child.id));
    troubles.push(...more);
    await Promise.all(more);
  }
  const trouble = (await Promise.all(troubles)).find((error) => error !== undefined);
  if (trouble !== undefined) throw new ExitError(EXIT.failure, messageOf(trouble));
  return state;
}
