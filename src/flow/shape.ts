import { flowSchema, stepflowSchema, type Flow } from './definition.ts';
import { checkAgainst } from './issues.ts';
import { isObject, toJson, type Json, type JsonObject } from './json.ts';
import { InvalidFlowError, problemFrom } from './problems.ts';

/** Reads an object in the format that it claims. Throws an `InvalidFlowError` if it has not that shape. */
export function readShape(value: JsonObject): Flow {
  const schema = 'millrace' in value ? flowSchema : stepflowSchema;
  const shape = checkAgainst(schema, withoutEmptyKeys(value));
  // What a Stepflow file drops is left behind as undefined.
  if ('value' in shape) return schema === flowSchema ? shape.value : (toJson(shape.value) as Flow);
  throw new InvalidFlowError(shape.issues.map((issue) => problemFrom(issue, value)));
}

/** `retry:` with nothing after it means no retry. An empty `when` is false, so it stays. */
function withoutEmptyKeys(flow: JsonObject): JsonObject {
  const filled = (object: JsonObject) =>
    Object.fromEntries(
      Object.entries(object).filter(([key, value]) => value !== null || key === 'when'),
    );
  const tidyStep = (step: Json): Json => {
    if (!isObject(step)) return step;
    const { onError } = step;
    return filled(isObject(onError) ? { ...step, onError: filled(onError) } : step);
  };
  return filled(Array.isArray(flow.steps) ? { ...flow, steps: flow.steps.map(tidyStep) } : flow);
}
