import { z } from 'zod';
import { StepFailure } from '../../engine/outcomes.ts';
import { isObject, own, sameJson, toJson, typeName, type JsonObject } from '../../flow/json.ts';

/**
 * What a Handler step hands on. Every branch carries the whole context, so a join must know who
 * changed what: otherwise one branch's stale copy of a field would undo another's change.
 */
export interface Passed {
  kind: 'context';
  context: JsonObject;
  /** How many steps the longest way here has. */
  round: number;
  /** The round in which each field was last changed. */
  changedIn: Record<string, number>;
}

const passedSchema = z.strictObject({
  kind: z.literal('context'),
  context: z.record(z.string(), z.unknown()),
  round: z.number(),
  changedIn: z.record(z.string(), z.number()),
});

export const isPassed = (value: unknown): value is Passed => passedSchema.safeParse(value).success;

function asPassed(part: JsonObject): Passed {
  return isPassed(part) ? part : { kind: 'context', context: part, round: 0, changedIn: {} };
}

/** For each field the change of the latest round wins, and within a round that of the later part. */
export function joinContexts(parts: readonly (JsonObject | null)[]): Passed {
  const passed = parts.filter(isObject).map(asPassed);
  const fields = new Map<string, { value: JsonObject[string]; round: number }>();
  for (const { context, changedIn } of passed) {
    for (const [name, value] of Object.entries(context)) {
      const round = Number(own(changedIn, name) ?? 0);
      if (round >= (fields.get(name)?.round ?? 0)) fields.set(name, { value, round });
    }
  }
  const entries = [...fields];
  return {
    kind: 'context',
    context: Object.fromEntries(entries.map(([name, { value }]) => [name, value])),
    round: passed.reduce((most, { round }) => Math.max(most, round), 0) + 1,
    changedIn: Object.fromEntries(
      entries.flatMap(([name, { round }]) => (round > 0 ? [[name, round]] : [])),
    ),
  };
}

/** A handler may return the whole context, only the fields that it changes, or nothing. */
export function withChanges(passed: Passed, returned: unknown): Passed {
  const fields = toJson(returned) ?? {};
  if (!isObject(fields)) {
    throw new StepFailure(
      `A handler returns an object of the fields to add or change, but this one returned ${typeName(fields)}.`,
      { retry: false },
    );
  }
  const { context, round, changedIn } = passed;
  const changed = Object.keys(fields).filter((name) => !sameJson(fields[name], own(context, name)));
  return {
    ...passed,
    context: { ...context, ...fields },
    changedIn: { ...changedIn, ...Object.fromEntries(changed.map((name) => [name, round])) },
  };
}
