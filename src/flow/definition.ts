import { z } from 'zod';
import { durationSchema } from './duration.ts';
import type { Json, JsonObject } from './json.ts';

export const FLOW_FORMAT = 1;

const value = z.unknown() as z.ZodType<Json>;
const bag = z.record(z.string(), z.unknown()) as z.ZodType<JsonObject>;
const withReferences = (what: string) => value.optional().describe(`${what} May hold references.`);

/** A Millrace file rejects unknown keys. A Stepflow file, which has no `millrace` key, drops them. */
function schemaOf(unknownKeys: 'reject' | 'drop') {
  const object = unknownKeys === 'reject' ? z.strictObject : (z.object as typeof z.strictObject);
  const operation = {
    component: z.string().min(1).describe('The kind of step, such as /table/read.'),
    input: withReferences('What the component is given.'),
  };
  const maxRetries = z.int().min(0).optional().describe('Tries after the first. 3 if left out.');

  const retry = object({
    maxRetries,
    delay: durationSchema.optional().describe('Pause before the first retry. 1s if left out.'),
    backoff: z.number().min(1).optional().describe('Multiplies each later pause. 2 if left out.'),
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
    retry: retry.optional(),
    timeout: durationSchema.optional().describe('The longest that one attempt may take.'),
    idempotent: z.boolean().optional().describe('Whether repeating the step is harmless.'),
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
    steps: z.array(step).default([]),
    output: withReferences('The result of a run.'),
    test: bag.optional(),
    examples: z.array(bag).optional(),
    metadata: bag.optional(),
  });
}

export const flowSchema = schemaOf('reject');
export const stepflowSchema = schemaOf('drop');

export type Flow = z.output<typeof flowSchema>;
export type Step = Flow['steps'][number];

/** A component with its input: a step itself, its fallback or its compensation. */
export type Operation = Pick<Step, 'component' | 'input'>;

/** Objects in the document have no order of their own, so files and versions take this one. */
export const FLOW_KEYS = Object.keys(flowSchema.shape);
export const STEP_KEYS = Object.keys(flowSchema.shape.steps.unwrap().element.shape);

/** A Stepflow file runs only the steps that its output needs. */
export function isLazy(flow: Flow): boolean {
  return flow.millrace === undefined;
}
