import type { BlobStore } from '../../blobs/store.ts';
import { describeFailure, describeResult } from '../../engine/describe.ts';
import type { FrameState, SubFrameState } from '../../engine/frame-state.ts';
import type { Failure, Role, VariantChoice } from '../../engine/journal.ts';
import {
  latestTask,
  resultOf,
  statusOf,
  type StepState,
  type TaskState,
} from '../../engine/step-state.ts';
import { load, type Stored } from '../../engine/stored.ts';
import type { Flow } from '../../flow/definition.ts';
import type { Json } from '../../flow/json.ts';
import { masked } from '../../flow/masking.ts';
import { didYouMean } from '../../flow/suggest.ts';
import { afterName, partName } from '../../library/step-address.ts';
import { counted } from '../../tables/wording.ts';
import { EXIT, ExitError } from './exit.ts';

/* What `millrace runs show` knows of steps and items, as the data that `--json` prints. */

export interface Row {
  step?: string;
  item?: number;
  status: string;
  attempts?: number;
  /** Milliseconds, once it has ended. */
  duration?: number;
  summary: string;
}

/** All about one step, or one item of a loop. */
export interface Detail extends Row {
  variant?: VariantChoice;
  childRun?: string;
  input?: Json;
  result?: Json;
  errors: Failure[];
  logs?: string[];
  steps?: Row[];
  items?: Row[];
}

interface Part {
  name: string;
  role: Role;
  step: StepState | undefined;
}

/** In the flow's order, with the steps that have not begun. */
function partsOf({ steps }: FrameState, flow: Flow): Part[] {
  return flow.steps.flatMap(({ id }) => {
    const step = steps.get(id);
    const roles = (['main', 'fallback', 'compensate'] as const).filter(
      (role) => role === 'main' || step?.[role],
    );
    return roles.map((role) => ({ name: partName(id, role), role, step }));
  });
}

const durationOf = (task: TaskState | undefined) =>
  task && 'endedAt' in task ? task.endedAt - task.startedAt : undefined;

function rowOf({ name, role, step }: Part) {
  const task = step?.[role];
  const result = role === 'main' ? resultOf(step) : resultOf({ main: task });
  const status = role === 'main' && step ? statusOf(step) : (task?.status ?? 'not-run');
  const { succeeded = 0, failed = 0, total, loop, fanOut } = task?.body ?? {};
  const items = `${succeeded.toLocaleString('en-US')} of ${counted(total ?? succeeded + failed, 'item')} succeeded${failed > 0 ? `, ${failed} failed` : ''}`;
  const last = role === 'main' && step ? latestTask(step) : task;
  const error = last?.status === 'succeeded' ? undefined : last?.errors.at(-1)?.message;
  const summary =
    step?.skipped ?? error ?? (loop && !fanOut ? items : result ? describeResult(result) : '');
  const row = { step: name, status, attempts: task?.attempts ?? 0, duration: durationOf(task) };
  return { row: { ...row, summary }, result };
}

export const stepRows = (frame: FrameState, flow: Flow) =>
  partsOf(frame, flow).map((part) => rowOf(part).row);

function itemRow({ index, end, startedAt }: SubFrameState) {
  const { ending } = end ?? {};
  const failure = ending?.status === 'failed' ? describeFailure(ending.error) : '';
  return {
    item: index + 1,
    status: end?.reused ? 'reused' : (ending?.status ?? 'unfinished'),
    duration: end && end.at - startedAt,
    summary: ending?.status === 'succeeded' ? describeResult(ending.output) : failure,
  };
}

export class Inspector {
  constructor(private readonly blobs: BlobStore) {}

  private value = async (stored: Stored | undefined) => stored && (await load(this.blobs, stored));

  private input = async (stored: Stored | undefined) =>
    stored && masked(await load(this.blobs, stored));

  /** The step or the item at an address. */
  async find(address: string, frame: FrameState, flow: Flow, path = ''): Promise<Detail> {
    const parts = partsOf(frame, flow);
    // An id may itself look like an address.
    const part =
      parts.find(({ name }) => name === address) ??
      parts.find(({ name }) => afterName(address, name));
    const { item, rest } = (part && afterName(address, part.name)) ?? {};
    if (!part) {
      const hint = didYouMean(
        address.replace(/[#/].*/s, ''),
        parts.map(({ name }) => name),
      );
      throw new ExitError(EXIT.notFound, `The run has no step "${path}${address}".${hint}`);
    }
    if (item === undefined && rest === undefined) return this.step(part, path);

    const body = part.step?.[part.role]?.body;
    const here = `${path}${part.name}`;
    if (body?.loop && item === undefined) {
      throw new ExitError(
        EXIT.usage,
        `"${here}" is a loop. Name an item, as in ${here}#1/${rest ?? ''}`,
      );
    }
    const pass = body?.frames[(item ?? 1) - 1];
    if (!body || !pass) {
      const begun = counted(body?.frames.length ?? 0, 'item');
      throw new ExitError(
        EXIT.notFound,
        `The run has no "${path}${address}": "${here}" has begun ${begun}.`,
      );
    }
    const inner = (await this.blobs.json(body.version)) as Flow;
    const place = body.loop ? `${here}#${pass.index + 1}` : here;
    if (rest !== undefined) return this.find(rest, pass, inner, `${place}/`);
    const { ending } = pass.end ?? {};
    return {
      step: place,
      ...itemRow(pass),
      variant: pass.variant,
      input: await this.input(pass.input),
      result: await this.value(ending?.status === 'succeeded' ? ending.output : undefined),
      errors: pass.failure ? [pass.failure] : [],
      steps: pass.end?.reused ? undefined : stepRows(pass, inner),
    };
  }

  private async step(part: Part, path: string): Promise<Detail> {
    const task = part.step?.[part.role];
    const { row, result } = rowOf(part);
    const { body } = task ?? {};
    const [only] = body && !body.loop ? body.frames : [];
    return {
      ...row,
      step: path + part.name,
      childRun: task?.child,
      input: await this.input(task?.input),
      result: await this.value(result),
      errors: task?.errors ?? [],
      logs: task?.logs ?? [],
      steps: body && only && stepRows(only, (await this.blobs.json(body.version)) as Flow),
      items: body?.loop ? body.frames.flatMap((pass) => (pass ? [itemRow(pass)] : [])) : undefined,
    };
  }
}
