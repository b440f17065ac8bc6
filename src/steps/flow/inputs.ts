import { z } from 'zod';
import { StepFailure } from '../../engine/outcomes.ts';
import { durationSchema, milliseconds } from '../../flow/duration.ts';
import { isObject, type Json } from '../../flow/json.ts';
import { namedValues } from '../../flow/named-values.ts';
import { counted } from '../../tables/wording.ts';
import { textOf } from '../card-text.ts';

export const anyValue = z.unknown() as z.ZodType<Json>;

export const flowInput = anyValue
  .refine(
    (flow) => isObject(flow) || (typeof flow === 'string' && flow !== ''),
    "must be a flow's name, or a flow under $literal",
  )
  .meta({
    title: 'Flow',
    description: "Another flow's name, or a flow written out under `$literal`.",
    editor: 'flow',
  });

export const variablesInput = namedValues(anyValue).optional().meta({
  title: 'Variables',
  description: 'The flow sees these, besides the variables of this one.',
  advanced: true,
});

/** Ids are often numbers, and must match the same id as text. */
export const keyInput = (description: string) =>
  z
    .union([z.string(), z.number()], { error: 'must be text or a number' })
    .optional()
    .meta({ title: 'Key', description, editor: 'scalar' });

export const asKey = (key: string | number | undefined) =>
  key === undefined ? undefined : String(key);

export const durationInput = (title: string, description: string, advanced?: true) =>
  durationSchema.optional().meta({ title, description, editor: 'duration', advanced });

export const timeoutInput = durationInput('Wait at most', 'Left out, it waits for ever.');

export const endOf = (timeout: number | string | undefined, now: number) =>
  timeout === undefined ? undefined : now + milliseconds(timeout);

export const timedOut = (message: string) => new StepFailure(message, { code: 'TIMEOUT' });

/** What a card calls the flow that its step runs. */
export function flowOnCard(flow: Json | undefined): string {
  const inline = isObject(flow) && isObject(flow.$literal) ? flow.$literal : flow;
  if (!isObject(inline)) return textOf(flow);
  return (
    textOf(inline.name) || counted(Array.isArray(inline.steps) ? inline.steps.length : 0, 'step')
  );
}
