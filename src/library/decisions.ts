import { InvalidAnswerError } from '../engine/commands.ts';
import { placeOf } from '../engine/describe.ts';
import { DECISIONS, tasksInDoubt } from '../engine/doubt.ts';
import type { Answer, AttemptId } from '../engine/journal.ts';
import { openQuestions } from '../engine/questions.ts';
import { readRun } from '../engine/reading.ts';
import type { RunState } from '../engine/run-state.ts';
import { toJson, withoutUndefined } from '../flow/json.ts';
import { command } from './commands.ts';
import { RunNotFoundError, WorkflowEngineError } from './errors.ts';
import type { Runtime } from './runtime.ts';
import { checkChoice, invalidOption, loadEach } from './storage/paging.ts';
import { dateOf } from './storage/run-records.ts';
import { parseStepId, stepIdOf } from './storage/step-ids.ts';

/** An attempt of a step that cannot go on without a person. */
export interface OpenStep {
  /** The id of its step record. It is plain text, so it can travel through a link or a form. */
  id: string;
  runId: string;
  kind: string;
  stepKey: string;
}

/** An approval or a form. */
export interface Question extends OpenStep {
  type: 'approval' | 'form';
  message: string;
  /** What the step gave to be shown with the message. */
  details?: unknown;
  /** A JSON Schema of the values that a form asks for. */
  schema?: Record<string, unknown>;
  /** When it stops waiting, if ever. */
  until?: Date;
}

export interface QuestionAnswer {
  /** False rejects an approval, or declines a form. */
  approved: boolean;
  values?: Record<string, unknown>;
  comment?: string;
  by?: string;
}

/** Run it again, count it as done with a null result, or fail it. */
export type StepDecision = 'retry' | 'done' | 'fail';

async function collect<T>(
  { ports: { journal } }: Runtime,
  runId: string | undefined,
  find: (run: RunState) => T[] | Promise<T[]>,
): Promise<T[]> {
  const ids = runId === undefined ? (await journal.unfinished()).map(({ id }) => id) : [runId];
  const found = await loadEach(ids, async (id) => {
    const run = await readRun(journal, id, true);
    if (!run && id === runId) throw new RunNotFoundError(id);
    return run && !run.cancelling ? find(run) : [];
  });
  return found.flat();
}

function openStep(run: RunState, attempt: AttemptId): OpenStep {
  const id = stepIdOf(run.id, attempt, attempt.attempts);
  return { id, runId: run.id, kind: run.header.flow, stepKey: placeOf(run, attempt) };
}

export function listQuestions(runtime: Runtime, runId?: string): Promise<Question[]> {
  return collect(runtime, runId, (run) =>
    loadEach(openQuestions(run), async (question) => {
      const { kind: type, message, schema, until } = question;
      const { input } = run.task(question) ?? {};
      const { details } = Object(input && (await runtime.reader.value(input))) as Partial<Question>;
      const own = { type, message, details, schema, until: dateOf(until) };
      return withoutUndefined({ ...openStep(run, question), ...own });
    }),
  );
}

export function listStepsInDoubt(runtime: Runtime, runId?: string): Promise<OpenStep[]> {
  return collect(runtime, runId, (run) => tasksInDoubt(run).map((each) => openStep(run, each)));
}

function attemptOf(id: string, lister: string) {
  const parsed = parseStepId(id);
  if (parsed) return parsed;
  throw invalidOption(`${JSON.stringify(id)} is not a step's id. Pass an "id" from ${lister}.`);
}

export async function answerQuestion(runtime: Runtime, id: string, given: QuestionAnswer) {
  const { runId, attempt: question } = attemptOf(id, 'listQuestions');
  const { approved, values, comment, by } = Object(given) as Partial<QuestionAnswer>;
  // The text "false" from a form must not approve.
  if (typeof approved !== 'boolean') throw invalidOption('"approved" must be true or false.');
  const answer = toJson({ approved, values, comment, by }) as unknown as Answer;
  try {
    return await command(runtime, runId, { type: 'answer', question, answer });
  } catch (error) {
    if (!(error instanceof InvalidAnswerError)) throw error;
    throw new WorkflowEngineError('INVALID_ANSWER', error.message);
  }
}

export async function decideStep(runtime: Runtime, id: string, decision: StepDecision) {
  const { runId, attempt: doubt } = attemptOf(id, 'listStepsInDoubt');
  checkChoice('decision', decision, DECISIONS);
  return command(runtime, runId, { type: 'decide', doubt, decision });
}
