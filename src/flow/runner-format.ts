import { z } from 'zod';
import { FLOW_FORMAT, type Flow, type Step } from './definition.ts';
import { HANDLER, PLACEHOLDER } from './handler-steps.ts';
import { checkAgainst } from './issues.ts';
import { isObject, withoutUndefined, type Json, type JsonObject, type Path } from './json.ts';
import { valueAt } from './path.ts';
import { InvalidFlowError, problemFrom, type Problem } from './problems.ts';
import { checkGraph, predecessorsIn } from './runner-graph.ts';
import { schemaOfFields, type Complain } from './runner-types.ts';

/* The flow-runner format: a typed context, and named steps that each list what comes next. */

const runnerSchema = z.strictObject({
  $schema: z.string().optional(),
  flow: z.string().optional(),
  description: z.string().optional(),
  context: z.record(z.string(), z.unknown()).optional(),
  steps: z.array(
    z.strictObject({
      name: z.string().min(1).max(200),
      description: z.string().optional(),
      isstart: z.boolean().default(false),
      next: z.array(z.string()).default([]),
    }),
  ),
});
type RunnerFlow = z.output<typeof runnerSchema>;

/** The format comes from Go, which reads keys in any case and writes an empty list as null. */
function tidied(file: JsonObject): JsonObject {
  const tidy = (object: JsonObject): JsonObject => {
    const folded = Object.keys(object).map((key) => key.toLowerCase());
    // Two spellings of one key stay as they are, to be refused.
    const isAlone = (key: string) => folded.indexOf(key) === folded.lastIndexOf(key);
    return Object.fromEntries(
      Object.entries(object)
        .filter(([, value]) => value !== null)
        .map(([key, value]) => [isAlone(key.toLowerCase()) ? key.toLowerCase() : key, value]),
    );
  };
  const flow = tidy(file);
  if (!Array.isArray(flow.steps)) return flow;
  return { ...flow, steps: flow.steps.map((step) => (isObject(step) ? tidy(step) : step)) };
}

/** No file in another format can be mistaken for one: their steps all have a `component`. */
export function isRunnerFlow(file: JsonObject): boolean {
  if ('millrace' in file || 'output' in file) return false;
  const { steps, flow, context } = tidied(file);
  const listed = Array.isArray(steps) ? steps.filter(isObject) : [];
  if (listed.some((step) => 'component' in step)) return false;
  return (
    listed.some((step) => 'isstart' in step || 'next' in step) ||
    (typeof flow === 'string' && (context !== undefined || listed.length > 0))
  );
}

/** Makes an ordinary flow of Handler steps. Throws an `InvalidFlowError` with paths into `file`. */
export function fromRunnerFlow(file: JsonObject): Flow {
  const tidy = tidied(file);
  const steps = Array.isArray(tidy.steps) ? tidy.steps : [];
  const named = { steps: steps.map((step) => ({ id: valueAt(step, ['name']) })) };
  const problems: Problem[] = [];
  const complain: Complain = (issue) => problems.push(problemFrom(issue, named));

  const shape = checkAgainst(runnerSchema, tidy);
  if ('issues' in shape) shape.issues.forEach(complain);
  else problems.push(...checkGraph(shape.value.steps));
  const { context } = tidy;
  const inputSchema = schemaOfFields(isObject(context) ? context : {}, ['context'], complain);

  if ('value' in shape && problems.length === 0) return convert(shape.value, inputSchema);
  throw new InvalidFlowError(
    problems.map((problem) => ({ ...problem, path: asSpelt(problem.path, file) })),
  );
}

function asSpelt([key, ...rest]: Path, value: Json | undefined): Path {
  if (key === undefined) return [];
  const keys = isObject(value) && !Object.hasOwn(value, key) ? Object.keys(value) : [];
  const spelt = keys.find((each) => each.toLowerCase() === key) ?? key;
  return [spelt, ...asSpelt(rest, valueAt(value, [spelt]))];
}

function handlerStep(id: string, after: string[], source?: string): Step {
  const contexts = after.length > 0 ? after.map(($step) => ({ $step })) : [{ $input: '$' }];
  return {
    id,
    component: HANDLER,
    input: { contexts, ...(source !== undefined && { source }) },
    ...(after.length > 0 && { after }),
  };
}

function convert({ flow: name, description, steps }: RunnerFlow, inputSchema: JsonObject): Flow {
  const before = predecessorsIn(steps);
  const handlers = steps.map((step) => ({
    ...handlerStep(step.name, before.get(step.name) ?? [], PLACEHOLDER),
    ...(step.description !== undefined && { metadata: { description: step.description } }),
  }));

  const ends = steps.filter(({ next }) => next.length === 0).map((step) => step.name);
  let join = 'finish';
  while (before.has(join)) join += '_';
  const [last = join] = ends.length === 1 ? ends : [];
  return withoutUndefined({
    millrace: FLOW_FORMAT,
    name,
    description,
    inputSchema,
    steps: last === join ? [...handlers, handlerStep(join, ends)] : handlers,
    output: { $step: last, path: 'context' },
  });
}
