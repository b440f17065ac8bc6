import { stat } from 'node:fs/promises';
import { describeFailure } from '../../engine/describe.ts';
import type { Decision } from '../../engine/doubt.ts';
import type { Engine, RunHandle } from '../../engine/engine.ts';
import { runIdFor } from '../../engine/keys.ts';
import type { Ports } from '../../engine/ports.ts';
import { loadRun } from '../../engine/reading.ts';
import type { StartRequest } from '../../engine/request.ts';
import type { RunState } from '../../engine/run-state.ts';
import { load } from '../../engine/stored.ts';
import { messageOf } from '../../flow/errors.ts';
import { attend, type Attendance } from './attend.ts';
import { cautionsFor, conditionsInText, credentialsWritten, unheeded } from './cautions.ts';
import { EXIT, ExitError, printJson, tell } from './exit.ts';
import { loadFlow } from './flow-files.ts';
import { runsCommand, shellWord } from './hints.ts';
import { passOn } from './pass-on.ts';
import { requestFrom, type RequestOptions } from './request.ts';
import { filesIn, saveFiles } from './save-files.ts';
import { isAttended, withRun, withStore, type StoreOptions } from './store.ts';
import { hanging } from './text.ts';

/** A retry has the same flow and input, so it is no cure for these. */
const BOUND_TO_RECUR = ['INVALID_INPUT', 'EXPRESSION_FAILURE'];

interface AttendingOptions extends StoreOptions {
  out?: string;
  inDoubt?: Decision;
}

export interface RunOptions extends RequestOptions, AttendingOptions {
  id?: string;
  idempotencyKey?: string;
}

export function run(path: string, options: RunOptions): Promise<void> {
  return withStore(options, async (ports) => {
    const { idempotencyKey: key } = options;
    const load = () => loadFlow(path, ports.catalogue, (caution) => tell(hanging(caution)));
    const keyed = key === undefined ? undefined : await load();
    const id = keyed ? await runIdFor(keyed.flowKey, key ?? '') : (options.id ?? ports.newId());

    // Naming a run claims it. Giving a key only asks for the result, wherever it is worked out.
    async function begin(engine: Engine) {
      await tellUnheeded(id, path, options, ports);
      const known = await engine.resume(id, { force: !keyed });
      if (known) return known;
      const linked = keyed ?? (await load());
      // Its files are safe from collection until the run names them.
      return ports.blobs.holding(async (blobs) => {
        const request = await requestFrom(linked, options, { ...ports, blobs });
        const { flow } = linked;
        for (const caution of [
          ...cautionsFor(flow, request),
          ...conditionsInText(flow, ports.catalogue),
          ...credentialsWritten(flow, ports.catalogue),
        ])
          tell(hanging(caution));
        return engine.start({ id, ...request });
      });
    }
    function again(flags?: string) {
      const added = [!keyed && `--id ${shellWord(id)}`, flags].filter(Boolean).join(' and ');
      return `repeat the command${added && ` with ${added}`}`;
    }
    await seeThrough({ id, begin, again }, options, ports);
  });
}

async function tellUnheeded(id: string, path: string, options: RunOptions, ports: Ports) {
  const [first] = await ports.journal.read(id);
  if (first?.type !== 'run.started') return;
  // A run goes on without its file, so one that is gone, broken or a pipe is no matter.
  const linked = await stat(path)
    .then((found) => (found.isFile() ? loadFlow(path, ports.catalogue) : undefined))
    .catch(() => undefined);
  const parts = await unheeded(await loadRun(ports.blobs, first), linked?.flow, options);
  if (parts.length === 0) return;
  const naming = options.idempotencyKey === undefined ? '--id' : '--idempotency-key';
  tell(
    `Run ${id} keeps what it started with, so this command's ${parts.join(', ')} will not apply. For a new run, give another ${naming}.`,
  );
}

export function resume(id: string, options: AttendingOptions): Promise<void> {
  return withRun(id, options, async (state, ports) => {
    const isElsewhere = await isAttended(ports, id);
    if (state.paused) await passOn(ports, id, { type: 'unpause' });
    if (isElsewhere) {
      tell(
        `Run ${id} ${state.paused ? 'goes on' : 'is not paused, and is at work'} in the process that has it.`,
      );
      return;
    }
    const begin = async (engine: Engine): Promise<RunHandle> => {
      const handle = await engine.resume(id);
      if (!handle) throw new ExitError(EXIT.notFound, `Run ${id} was deleted.`);
      return handle;
    };
    await seeThrough({ id, begin, again: resuming(id, options) }, options, ports);
  });
}

export function retry(
  earlier: string,
  options: AttendingOptions & { id?: string; from?: string; failedItems?: boolean; flow?: string },
): Promise<void> {
  return withRun(earlier, options, async ({ status, ending }, ports) => {
    const { id = ports.newId(), from: step, failedItems, flow: path, data } = options;
    if (!ending) {
      const command = runsCommand(data, ['resume', earlier]);
      throw new ExitError(
        EXIT.failure,
        `Run ${earlier} has not ended. Cancel it first, or go on with it: ${command}`,
      );
    }
    if (status === 'succeeded' && step === undefined && path === undefined && !failedItems) {
      throw new ExitError(
        EXIT.usage,
        `Run ${earlier} succeeded. To do a part anew, name its first step with --from, or add --failed-items.`,
      );
    }
    const known = await ports.journal.read(id);
    if (known[0]?.type === 'run.started' && known[0].header.from?.run !== earlier) {
      throw new ExitError(
        EXIT.usage,
        `There is already a run ${id}. Give the new one another --id.`,
      );
    }
    const linked = path === undefined ? undefined : await loadFlow(path, ports.catalogue);
    const request: StartRequest = { id, ...linked, from: { run: earlier, step, failedItems } };
    const begin = (engine: Engine) => engine.start(request);
    await seeThrough({ id, begin, again: resuming(id, options) }, options, ports);
  });
}

const resuming =
  (id: string, { data, steps = [] }: StoreOptions) =>
  (flags?: string) =>
    `use ${runsCommand(data, ['resume', id], { steps })}${flags ? ` with ${flags}` : ''}`;

async function seeThrough(
  attendance: Pick<Attendance, 'id' | 'begin' | 'again'>,
  { data, inDoubt, out, steps }: AttendingOptions,
  ports: Ports,
): Promise<void> {
  const state = await attend({ ...attendance, data, inDoubt }, ports);
  if (state.ending?.status === 'failed') {
    const { error } = state.ending;
    const lines = [hanging(describeFailure(error))];
    if (!BOUND_TO_RECUR.includes(error.code)) {
      const command = runsCommand(data, ['retry', state.id], { steps });
      lines.push(`To retry it, keeping what it finished: ${command}`);
    }
    throw new ExitError(EXIT.failure, lines.join('\n'));
  }
  await report(state, out, attendance.again(), ports);
}

async function report(
  { ending }: RunState,
  out: string | undefined,
  again: string,
  { blobs }: Ports,
) {
  if (ending?.status !== 'succeeded') throw new ExitError(EXIT.failure, 'The run was cancelled.');

  const output = await load(blobs, ending.output);
  const files = filesIn(output);
  if (out !== undefined) {
    const paths = await saveFiles(files, out, blobs).catch((error: unknown) => {
      throw new ExitError(
        EXIT.failure,
        `The run succeeded, but its files cannot be saved in ${out}: ${messageOf(error)}\nTo save them without running again, ${again}`,
      );
    });
    for (const path of paths) tell(`Saved ${path}`);
  } else if (files.length > 0) {
    tell(`To save ${files.map(({ name }) => name).join(', ')}, add --out DIR.`);
  }
  printJson(output);
}
