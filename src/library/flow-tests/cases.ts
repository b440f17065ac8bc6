import { z } from 'zod';
import { inlineFileSchema } from '../../blobs/file.ts';
import { isLazy, type Flow } from '../../flow/definition.ts';
import { durationSchema } from '../../flow/duration.ts';
import { checkAgainst, sentence } from '../../flow/issues.ts';
import { isObject, mapValues, type Json, type JsonObject, type Path } from '../../flow/json.ts';
import { valueAt } from '../../flow/path.ts';
import { InvalidFlowError, type Problem } from '../../flow/problems.ts';
import type { Callers } from '../../flow/sub-flows.ts';
import { anyValue, keyInput } from '../../steps/flow/inputs.ts';
import { BY_STEP, misnamed } from './names.ts';

const STATUSES = ['succeeded', 'failed', 'skipped', 'recovered', 'compensated', 'cancelled'];

/** Like the flow around them, cases refuse unknown keys in a Millrace file and drop them in Stepflow's. */
function schemaOf(object: typeof z.strictObject) {
  const bag = z.record(z.string(), anyValue) as z.ZodType<JsonObject>;
  const some = anyValue.optional();
  const byStep = <T extends z.ZodType>(each: T) =>
    z.record(z.string(), z.array(each).min(1)).default({});

  const mock = object({
    result: some,
    error: z
      .preprocess(
        (error) => (typeof error === 'string' ? { message: error } : error),
        object({ message: z.string(), code: z.string().optional(), details: bag.optional() }),
      )
      .optional(),
    delay: durationSchema.optional(),
  }).refine(
    ({ result, error }) => (result === undefined) !== (error === undefined),
    'needs either "result" or "error"',
  );
  const answer = object({
    approved: z.boolean().default(true),
    values: bag.optional(),
    comment: z.string().optional(),
    by: z.string().optional(),
  });
  const event = object({
    name: z.string().min(1),
    key: keyInput(''),
    payload: some,
    after: durationSchema.optional(),
  });
  const error = object({ code: some, message: some, step: some, details: some, data: some });
  const step = object({
    status: z.enum([...STATUSES, 'not-run']).optional(),
    input: some,
    result: some,
    error: error.optional(),
    attempts: z.int().min(0).optional(),
  });

  const testCase = object({
    name: z.string().min(1),
    description: z.string().optional(),
    input: some,
    variables: bag.optional(),
    variant: z.string().optional(),
    files: z
      .record(
        z.string(),
        z.union([z.string(), inlineFileSchema], { error: 'must be a path, or a name and a text' }),
      )
      .default({}),
    mocks: byStep(mock),
    answers: byStep(
      z.preprocess((given) => (typeof given === 'boolean' ? { approved: given } : given), answer),
    ),
    events: z.array(event).default([]),
    steps: byStep(step),
    output: z
      .discriminatedUnion('outcome', [
        object({ outcome: z.literal('success'), result: some }),
        object({ outcome: z.literal('failed'), error: error.optional() }),
      ])
      .default({ outcome: 'success' }),
  });
  return object({ cases: z.array(testCase).default([]), config: some, configFile: some });
}

const strict = schemaOf(z.strictObject);
const lenient = schemaOf(z.object);

export type TestCase = z.output<typeof strict>['cases'][number];

/** A key with nothing after it is left out, and one thing stands for a list of it. */
function tidy(given: Json): Json {
  if (!isObject(given)) return given;
  const filled = Object.entries(given).filter(([key, value]) => value !== null || key === 'input');
  return mapValues(Object.fromEntries(filled), (value, key) =>
    isObject(value) && BY_STEP.some((each) => each === key)
      ? mapValues(value, (one) => (Array.isArray(one) ? one : [one]))
      : value,
  );
}

function problemAt(test: JsonObject, given: Path, complaint: string): Problem {
  const [, index = 0, ...inner] = given;
  if (given.length < 2) {
    const path = ['test', ...given];
    return { path, message: sentence(path, complaint, '') };
  }
  // A list that `tidy` made is not in the file.
  const isWrapped = inner[2] === 0 && !Array.isArray(valueAt(test, given.slice(0, 4)));
  const field = isWrapped && inner[0] !== 'events' ? inner.toSpliced(2, 1) : inner;
  const name = valueAt(test, ['cases', index, 'name']);
  const subject = typeof name === 'string' && name ? `"${name}"` : Number(index) + 1;
  return {
    path: ['test', 'cases', index, ...field],
    message: `Case ${subject}: ${sentence(field, complaint, 'It')}`,
  };
}

/** A flow's `test.cases`. Throws an `InvalidFlowError` that lists what is wrong with them. */
export function casesOf(flow: Flow, callers: Callers): TestCase[] {
  const test = flow.test ?? {};
  const listed = test.cases ?? [];
  const tidied = { ...test, cases: Array.isArray(listed) ? listed.map(tidy) : listed };
  const checked = checkAgainst(isLazy(flow) ? lenient : strict, tidied);
  const issues =
    'issues' in checked
      ? checked.issues
      : checked.value.cases.flatMap((each, index) =>
          misnamed(each, flow, callers).map((issue) => ({
            ...issue,
            path: ['cases', index, ...issue.path],
          })),
        );
  if ('value' in checked && issues.length === 0) return checked.value.cases;
  throw new InvalidFlowError(issues.map(({ path, complaint }) => problemAt(test, path, complaint)));
}
