import { userInfo } from 'node:os';
import { tasksInDoubt, type Decision } from '../../engine/doubt.ts';
import type { AttemptId } from '../../engine/journal.ts';
import type { Ports } from '../../engine/ports.ts';
import { openQuestions } from '../../engine/questions.ts';
import { readRun } from '../../engine/reading.ts';
import type { RunState } from '../../engine/run-state.ts';
import { isAt, placeIn } from '../../library/step-address.ts';
import { EXIT, ExitError, print, printJson } from './exit.ts';
import { addressIn, runsCommand, taskName } from './hints.ts';
import { objectArgument } from './json-argument.ts';
import { insistOnUnfinished, passOn, tellIfUnattended } from './pass-on.ts';
import { isAttended, unfinishedBelow, withRun, type StoreOptions } from './store.ts';
import { hanging, indented } from './text.ts';

interface SteerOptions extends StoreOptions {
  json?: boolean;
  step?: string;
}

async function confirm(ports: Ports, id: string, done: string, { json, data }: SteerOptions) {
  if (json) printJson((await ports.journal.find(id))?.summary ?? null);
  else print(hanging(done));
  await tellIfUnattended(ports, id, data);
}

export function halt(id: string, type: 'pause' | 'cancel', options: SteerOptions): Promise<void> {
  return withRun(id, options, async (state, ports) => {
    if (type === 'pause' || state.status !== 'cancelled') insistOnUnfinished(state);
    await passOn(ports, id, { type });
    // It may have ended by itself in the meantime.
    const { status = state.status } = (await ports.journal.find(id))?.summary ?? {};
    const verb = status === 'succeeded' || status === 'failed' ? 'has' : 'is';
    await confirm(ports, id, `Run ${id} ${verb} ${status}.`, options);
  });
}

/** The one task that is meant, in a run or in the child runs below it. */
async function choose(
  root: RunState,
  ports: Ports,
  { step }: SteerOptions,
  what: {
    candidates: (state: RunState) => AttemptId[];
    none: string;
    command: (id: string, step: string) => string;
  },
) {
  const below = await unfinishedBelow(ports, root.id);
  if (below.length === 0) insistOnUnfinished(root);
  const states = [
    root,
    ...(await Promise.all(below.map(({ id }) => readRun(ports.journal, id, true)))),
  ];
  const all = states.flatMap((state) =>
    state ? what.candidates(state).map((id) => ({ state, id })) : [],
  );
  const named = all.filter(
    ({ state, id }) => step === undefined || isAt(step, placeIn(state, id, id.role)),
  );
  // A parent and its child may have steps of one name.
  const own = step === undefined ? [] : named.filter(({ state }) => state === root);
  const [only, ...others] = own.length > 0 ? own : named;
  if (only && others.length === 0) return only;
  if (all.length === 0) throw new ExitError(EXIT.failure, what.none);

  const choices = (only ? named : all)
    .slice(0, 20)
    .map(({ state, id }) => what.command(state.id, addressIn(state, id)));
  const problem = only
    ? `${named.length} steps fit.`
    : `"${step ?? ''}" is not a step that waits for that.`;
  throw new ExitError(
    EXIT.usage,
    [`${problem} Choose one:`, ...indented(choices, '  ')].join('\n'),
  );
}

function userName(): string | undefined {
  try {
    return userInfo().username;
  } catch {
    // A container's user may have no name.
    return undefined;
  }
}

export function answer(
  id: string,
  approved: boolean,
  options: SteerOptions & { values?: string; comment?: string; by?: string },
): Promise<void> {
  const { data, comment, by = userName() } = options;
  const values = objectArgument(options.values, '--values');
  return withRun(id, options, async (root, ports) => {
    const { state, id: question } = await choose(root, ports, options, {
      candidates: openQuestions,
      none: `Run ${id} waits for no approval or form.`,
      command: (run, step) => runsCommand(data, [approved ? 'approve' : 'reject', run], { step }),
    });
    const name = taskName(state, question);
    const task = state.task(question);
    if (values && task?.status === 'waiting' && task.awaits?.kind === 'approval')
      throw new ExitError(EXIT.usage, `Step "${name}" is an approval, and takes no --values.`);
    await passOn(ports, state.id, {
      type: 'answer',
      question,
      answer: { approved, values, comment, by },
    });
    await confirm(ports, id, `${approved ? 'Approved' : 'Rejected'} "${name}".`, options);
  });
}

export function settle(id: string, decision: Decision, options: SteerOptions): Promise<void> {
  const { data } = options;
  return withRun(id, options, async (root, ports) => {
    const resuming = ` What a crash cut off is found when the run goes on: ${runsCommand(data, ['resume', id])}`;
    const { state, id: doubt } = await choose(root, ports, options, {
      candidates: tasksInDoubt,
      none: `Run ${id} has no step in doubt.${(await isAttended(ports, id)) ? '' : resuming}`,
      command: (run, step) => runsCommand(data, ['settle', run, decision], { step }),
    });
    await passOn(ports, state.id, { type: 'decide', doubt, decision });
    const fate = { retry: 'will run again', done: 'is marked as done', fail: 'has failed' }[
      decision
    ];
    await confirm(ports, id, `Step "${taskName(state, doubt)}" ${fate}.`, options);
  });
}
