import { z } from 'zod';
import { StepFailure } from '../engine/outcomes.ts';
import type { StepContext } from '../engine/step-context.ts';
import type { StepType } from '../engine/step-type.ts';
import type { Json } from '../flow/json.ts';
import { referencesIn } from '../flow/references.ts';
import { WorkflowEngineError } from './errors.ts';
import { emitter } from './events/emit.ts';
import { filesIn, type Files } from './files.ts';
import { validate, type Schema } from './schema.ts';
import type { WorkStatus } from './types.ts';

/** What a registered step type's functions are given beside the step's input. */
export interface StepTypeContext extends Files {
  runId: string;
  /** The step's `id` in its flow. */
  stepKey: string;
  /** Counted from 1. */
  attempt: number;
  /** The same for every attempt of this step, also after a crash. Pass it to what you call. */
  idempotencyKey: string;
  /** Aborts on cancel and on timeout. The next attempt waits until the handler has ended. */
  signal: AbortSignal;
  /** Adds a line to the step's log, which is kept with its result. */
  log: (line: string) => void;
  /** Records an event, which subscribers hear once it is durable. */
  emit: (eventType: string, payload?: unknown) => void;
  /**
   * Gives the input with the values of its secrets, if all of them may be sent to that URL. Its
   * `fetch` keeps them from other origins and redacts responses. Pass the input as it was given.
   */
  openSecrets: <TInput>(
    input: TInput,
    url: string | URL,
  ) => Promise<{ input: TInput; fetch: typeof fetch }>;
}

/** A component of your own, for flow files to use. */
export interface StepTypeDefinition<TInput = Record<string, unknown>> {
  /** What a step gives as its `component`, such as `/crm/upsert`. */
  name: string;
  title?: string;
  description?: string;
  /** A step whose input does not fit fails without a retry. */
  input?: Schema<TInput>;
  /**
   * Decides about an attempt that a crash cut off. `idempotent`, the default, runs it again, and
   * `once` waits for a decision. `none` says that it only computes, and so need not wait for disk.
   */
  effects?: 'none' | 'idempotent' | 'once';
  /** The fields of its input that may hold secrets. They have placeholders until `openSecrets`. */
  secretFields?: readonly string[];
  /** Gives the step's result, which must be JSON. */
  run(input: TInput, context: StepTypeContext): unknown;
  /**
   * Asked after `run` until the work is done. `ticket` is what `run` returned, or undefined if a
   * crash cut it off.
   */
  status?(
    input: TInput,
    context: StepTypeContext,
    ticket: unknown,
  ): WorkStatus | Promise<WorkStatus>;
  /** The pause between status checks in milliseconds. 1000 if left out. */
  statusInterval?: number;
}

/** Checks a definition, which may come from plain JavaScript, and makes a catalogue entry of it. */
export function toStepType<TInput>(definition: StepTypeDefinition<TInput>): StepType {
  const fault = faultIn(definition);
  if (fault) throw new WorkflowEngineError('INVALID_STEP_TYPE', fault);
  const { name, title = name, description = '', input: schema, effects, secretFields } = definition;

  async function parse(given: unknown): Promise<TInput> {
    // A copy, since the journal holds the same object.
    const value = structuredClone(given);
    const verdict = schema ? await validate(schema, value) : { value };
    if ('value' in verdict) return verdict.value as TInput;
    const message = `The input is not valid. ${verdict.faults}`;
    throw new StepFailure(message, { code: 'INVALID_INPUT', retry: false });
  }

  return {
    name: name as StepType['name'],
    title,
    description,
    family: 'Your own',
    input: schema ? earlyCheck(schema) : z.unknown(),
    output: z.unknown(),
    effects: () => effects ?? 'idempotent',
    secrets: secretFields && { fields: secretFields },
    describe: () => '',
    run: async (input, context) => definition.run(await parse(input), contextOf(context)),
    status: definition.status && {
      every: () => definition.statusInterval,
      check: async (input, context, ticket) =>
        definition.status?.(await parse(input), contextOf(context), ticket) as WorkStatus,
    },
  };
}

/** Finds faults before a run, in an input that is written out and by a schema that need not wait. */
function earlyCheck(schema: Schema): z.ZodType {
  return z.unknown().superRefine((value, check) => {
    if (referencesIn(value as Json).length > 0) return;
    const verdict = validate(schema, value);
    if (verdict instanceof Promise) verdict.catch(() => undefined);
    else if ('faults' in verdict) check.addIssue(`is not valid. ${verdict.faults}`);
  });
}

function contextOf(context: StepContext): StepTypeContext {
  const stepKey = context.task.step;
  const { runId, attempt, key, signal, log, note, blobs } = context;
  const own = { runId, stepKey, attempt, idempotencyKey: key, signal, log, emit: emitter(note) };
  const openSecrets: StepTypeContext['openSecrets'] = async (given, url) => {
    const { input, fetch } = await context.secrets.open(given, String(url));
    return { input, fetch };
  };
  return { ...filesIn(blobs, signal), ...own, openSecrets };
}

function faultIn(definition: unknown): string | undefined {
  const { name, run, status, statusInterval, effects, input, secretFields } = Object(
    definition,
  ) as Partial<Record<keyof StepTypeDefinition, unknown>>;
  if (typeof name !== 'string' || !/^\/\S+$/.test(name)) {
    return `A step type needs a "name" that starts with a slash and has no spaces, such as "/crm/upsert". This one has ${JSON.stringify(name ?? null)}.`;
  }
  const faults = {
    '"run" must be a function': typeof run !== 'function',
    '"status" must be a function': status !== undefined && typeof status !== 'function',
    '"statusInterval" must be 0 or more milliseconds':
      statusInterval !== undefined && !(typeof statusInterval === 'number' && statusInterval >= 0),
    '"effects" must be none, idempotent or once':
      effects !== undefined && !['none', 'idempotent', 'once'].includes(effects as string),
    '"secretFields" must be a list of names':
      secretFields !== undefined &&
      !(Array.isArray(secretFields) && secretFields.every((field) => typeof field === 'string')),
    '"input" must be a JSON Schema or a Standard Schema':
      input !== undefined && Object(input) !== input,
  };
  const [complaint] = Object.entries(faults).find(([, holds]) => holds) ?? [];
  return complaint && `Step type "${name}": ${complaint}.`;
}
