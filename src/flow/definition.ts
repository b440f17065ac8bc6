import { z } from 'zod';
import { conditionSchema } from './conditions.ts';
import { durationSchema } from './duration.ts';
import type { Json, JsonObject } from './json.ts';
import { timeZoneSchema } from './time-zone.ts';

export const FLOW_FORMAT = 1;

const value = z.unknown() as z.ZodType<Json>;
const bag = z.record(z.string(), z.unknown()) as z.ZodType<JsonObject>;
const flows = bag.optional().describe('Flows that its steps call, by name.');
const withReferences = (what: string) => value.optional().describe(`${what} May hold references.`);

/** A Millrace file rejects unknown keys. A Stepflow file, which has no `millrace` key, drops them. */
function schemaOf(unknownKeys: 'reject' | 'drop') {
  const object = unknownKeys === 'reject' ? z.strictObject : (z.object as typeof z.strictObject);
  // A Stepflow file may use such a key for something else, so there it stays unknown.
  const ours = <T extends z.ZodType>(schema: T) => {
    const dropped = z
      .unknown()
      .transform(() => undefined)
      .optional();
    return (unknownKeys === 'reject' ? schema.optional() : dropped) as z.ZodOptional<T>;
  };
  const operation = {
    component: z.string().min(1).describe('The kind of step, such as /table/read.'),
    input: withReferences('What the component is given.'),
  };
  const maxRetries = z.int().min(0).optional().describe('Tries after the first. 3 if left out.');

  const retry = object({
    maxRetries,
    delay: durationSchema.optional().describe('Pause before the first retry. 1s if left out.'),
    backoff: z.number().min(1).optional().describe('Multiplies each later pause. 2 if left out.'),
    maxDelay: ours(durationSchema.describe('The longest pause. 1d if left out.')),
    jitter: ours(
      z.number().min(0).max(1).describe('Up to this share of each pause is taken off at random.'),
    ),
  });

  const conditions = (meaning: string) => z.array(conditionSchema).describe(meaning);
  const status = object({
    ...operation,
    every: durationSchema.optional().describe('The pause between checks. 1s if left out.'),
    done: conditions("The work is done when the check's result meets all of these.").min(1),
    failed: conditions('It has failed when the result meets all of these.').optional(),
    absent: conditions('After a crash: it never began, and so is safe to start.').optional(),
  });

  const variant = object({
    name: z.string().min(1).max(200),
    description: z.string().optional(),
    conditions: conditions('All of them must hold for the input.').optional(),
    priority: z.number().optional().describe('Among those that fit, the highest wins.'),
    variables: bag.optional().describe('Set unless the run is given others.'),
  });

  const onError = z.discriminatedUnion('action', [
    object({ action: z.literal('fail') }),
    object({ action: z.literal('skip') }),
    object({ action: z.literal('useDefault'), defaultValue: value.optional() }),
    object({ action: z.literal('fallback'), ...operation }),
    object({ action: z.literal('retry'), maxRetries }),
  ]);

  const step = object({
    id: z.string().min(1).max(200).describe('The name by which other steps refer to this one.'),
    ...operation,
    after: z.array(z.string()).optional().describe('Steps that must finish first.'),
    when: withReferences('The step is skipped if this is false or null.'),
    variants: ours(z.array(z.string()).describe('The step is skipped in all other variants.')),
    retry: retry.optional(),
    timeout: durationSchema.optional().describe('The longest that one attempt may take.'),
    idempotent: z.boolean().optional().describe('Whether repeating the step is harmless.'),
    status: ours(status.describe('Asked, once the step has run, until its work is done.')),
    onError: onError.optional().describe('What happens once retries are spent.'),
    compensate: object(operation).optional().describe('Undoes this step if the run fails.'),
    mustExecute: z.boolean().optional().describe('In a Stepflow file: run even if unused.'),
    metadata: bag.optional(),
  });

  return object({
    millrace: z.literal(FLOW_FORMAT).optional().describe('The version of the file format.'),
    $schema: z.string().optional(),
    schema: z.string().optional(),
    name: z.string().optional(),
    description: z.string().optional(),
    version: z.string().optional(),
    inputSchema: bag.optional().describe('A JSON Schema of the input. Its defaults apply.'),
    outputSchema: bag.optional(),
    schemas: bag.optional(),
    timezone: ours(timeZoneSchema.describe('The IANA time zone of its dates. UTC if left out.')),
    timeout: ours(durationSchema.describe('The longest that a run may take.')),
    concurrency: ours(z.int().min(1).describe('How many of its runs may be under way at once.')),
    variants: ours(z.array(variant).describe('Ways to run, chosen by conditions on the input.')),
    steps: z.array(step).default([]),
    output: withReferences('The result of a run.'),
    flows: (unknownKeys === 'reject' ? flows : flows.catch(undefined)) as typeof flows,
    test: bag.optional(),
    examples: z.array(bag).optional(),
    metadata: bag.optional(),
  });
}

export const flowSchema = schemaOf('reject');
export const stepflowSchema = schemaOf('drop');

export type Flow = z.output<typeof flowSchema>;
export type Step = Flow['steps'][number];

export type Variant = NonNullable<Flow['variants']>[number];

/** A component with its input: a step itself, its status check, its fallback or its compensation. */
export type Operation = Pick<Step, 'component' | 'input'>;

/** Objects in the document have no order of their own, so files and versions take this one. */
export const FLOW_KEYS = Object.keys(flowSchema.shape);
export const STEP_KEYS = Object.keys(flowSchema.shape.steps.unwrap().element.shape);

/** A Stepflow file runs only the steps that its output needs. */
export function isLazy(flow: Flow): boolean {
  return flow.millrace === undefined;
}
