import { eventFor, InvalidAnswerError, type RunCommand } from '../../engine/commands.ts';
import { Engine } from '../../engine/engine.ts';
import type { Ports } from '../../engine/ports.ts';
import { readRun } from '../../engine/reading.ts';
import type { RunState } from '../../engine/run-state.ts';
import { messageOf } from '../../flow/errors.ts';
import { EXIT, ExitError, tell } from './exit.ts';
import { runsCommand } from './hints.ts';
import { isAttended } from './store.ts';

/** How long to look for a live owner to carry a command out. It is durable either way. */
const PATIENCE = 10_000;
const LOOK_EVERY = 100;

/** Gives `work` an engine that takes no steps, and lets it end the runs that it was made to cancel. */
export async function passively(ports: Ports, work: (engine: Engine) => Promise<unknown>) {
  let stall: unknown;
  const engine = new Engine(ports, {
    passive: true,
    onStall: (error) => {
      stall ??= error;
      void engine.close();
    },
  });
  try {
    await work(engine);
    while (engine.owned.length > 0) await Promise.all(engine.owned.map(({ ended }) => ended));
  } catch (error) {
    if (error instanceof InvalidAnswerError) throw new ExitError(EXIT.usage, error.message);
    if (stall)
      throw new ExitError(EXIT.failure, `The store cannot be written: ${messageOf(stall)}`);
    throw error;
  } finally {
    await engine.close();
  }
}

/** Resolves once the command has taken effect, so that a script's next command sees it. */
export async function passOn(ports: Ports, id: string, command: RunCommand): Promise<void> {
  const { clock, journal } = ports;
  const givenAt = clock.now();
  await passively(ports, async (engine) => {
    if (await engine.command(id, command)) return;
    if (command.type === 'answer' || command.type === 'decide')
      throw new ExitError(EXIT.failure, 'It came too late: the step no longer waits for that.');
  });
  while (clock.now() < givenAt + PATIENCE) {
    const state = await readRun(journal, id, true);
    const isDone =
      command.type === 'cancel' ? state?.ending : state && !eventFor(state, command, givenAt);
    // The next process to take the run reads its mail first.
    if (isDone || !(await isAttended(ports, id))) return;
    await clock.sleepUntil(clock.now() + LOOK_EVERY, new AbortController().signal);
  }
  tell(`The process that has run ${id} is slow to answer. It will act on this when it can.`);
}

export function insistOnUnfinished({ id, ending }: RunState): void {
  if (ending) throw new ExitError(EXIT.failure, `Run ${id} has already ended: ${ending.status}.`);
}

export async function tellIfUnattended(ports: Ports, id: string, data: string): Promise<void> {
  const { summary } = (await ports.journal.find(id)) ?? {};
  if (summary?.endedAt !== undefined || (await isAttended(ports, id))) return;
  tell(`No process has the run. To go on with it: ${runsCommand(data, ['resume', id])}`);
}
