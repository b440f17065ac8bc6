import type { FrameState } from '../../engine/frame-state.ts';
import { describeFailure } from '../../engine/describe.ts';
import type { Failure } from '../../engine/journal.ts';
import { resultOf, statusOf, type StepState, type TaskState } from '../../engine/step-state.ts';
import { load, type Stored } from '../../engine/stored.ts';
import { toJson, type Json } from '../../flow/json.ts';
import type { TableContext } from '../../tables/table.ts';
import { counted } from '../../tables/wording.ts';
import { addressOf, atItem, isAt, partName, type Place } from '../step-address.ts';
import type { TestCase } from './cases.ts';
import { differences, shown, type CaseFailure } from './match.ts';

/** What one step, or its fallback or compensation, did in one pass. */
export interface Visit {
  place: Place;
  status: string;
  result?: Stored;
  task?: TaskState;
}

export type Ended = { outcome: 'success'; result: Json } | { outcome: 'failed'; error: Failure };

function* visitsOf(name: string, step: StepState, around: Place): Generator<Visit> {
  for (const role of ['main', 'fallback', 'compensate'] as const) {
    const task = step[role];
    const place = [...around, { name: partName(name, role) }];
    if (role === 'main') {
      const status = statusOf({ ...step, compensate: undefined });
      const isUndone = step.compensate?.status === 'succeeded';
      const seen = isUndone ? 'compensated' : status === 'reused' ? 'succeeded' : status;
      yield { place, task, status: seen, result: resultOf(step) };
    } else if (task) {
      yield { place, task, status: task.status, result: resultOf({ main: task }) };
    }
    for (const pass of task?.body?.frames ?? []) {
      if (pass) yield* visitsIn(pass, task?.body?.loop ? atItem(place, pass.index + 1) : place);
    }
  }
}

/** At any depth, and a loop's in the order of its items. */
export function* visitsIn(frame: FrameState, around: Place): Generator<Visit> {
  for (const [name, step] of frame.steps) yield* visitsOf(name, step, around);
}

/** Stepflow keeps its own stack trace in an error's `data`, which nothing else can match. */
const withoutData = (expected: { error?: object }) =>
  toJson({ ...expected, error: expected.error && { ...expected.error, data: undefined } });

export async function checkOutput(
  expected: TestCase['output'],
  actual: Ended,
  context: TableContext,
): Promise<CaseFailure[]> {
  if (expected.outcome === actual.outcome) {
    const wanted = expected.outcome === 'failed' ? withoutData(expected) : toJson(expected);
    return differences(wanted, toJson(actual), ['output'], context);
  }
  const message =
    actual.outcome === 'failed'
      ? `The run should succeed, but it failed with ${actual.error.code}. ${describeFailure(actual.error)}`
      : `The run should fail, but it succeeded with ${shown(actual.result)}.`;
  return [{ message, path: 'output.outcome', expected: expected.outcome, actual: actual.outcome }];
}

async function factsOf(visit: Visit | undefined, { blobs }: TableContext): Promise<Json> {
  const { status = 'not-run', result, task } = visit ?? {};
  return toJson({
    status,
    input: task?.input && (await load(blobs, task.input)),
    result: result && (await load(blobs, result)),
    error: task?.errors.at(-1),
    attempts: task?.attempts ?? 0,
  });
}

/** One expectation holds for every item of a loop, and a list has one for each item. */
export async function checkSteps(
  steps: TestCase['steps'],
  visits: Visit[],
  context: TableContext,
): Promise<CaseFailure[]> {
  const found: CaseFailure[][] = [];
  for (const [address, list] of Object.entries(steps)) {
    const fitting = visits.filter(({ place }) => isAt(address, place));
    if (list.length > 1 && list.length !== fitting.length) {
      const [path, expected, actual] = [`steps.${address}`, list.length, fitting.length];
      const message = `${path}: expected ${counted(expected, 'item')}, but got ${actual}.`;
      found.push([{ message, path, expected, actual }]);
      continue;
    }
    for (const [at, visit] of (fitting.length > 0 ? fitting : [undefined]).entries()) {
      const expected = withoutData(list[at] ?? list[0] ?? {});
      const path = ['steps', visit ? addressOf(visit.place) : address];
      found.push(await differences(expected, await factsOf(visit, context), path, context));
    }
  }
  return found.flat();
}
