import type { z } from 'zod';
import { typeName, type Json, type Path } from './json.ts';
import { formatPath, valueAt } from './path.ts';
import { didYouMean } from './suggest.ts';

/** One way in which a value does not fit a schema. */
export interface Issue {
  path: Path;
  /** Completes a sentence whose subject is the value: `is missing`. */
  complaint: string;
  code: z.core.$ZodIssue['code'];
}

const EXPECTED = new Map([
  ['string', 'text'],
  ['int', 'a whole number'],
  ['integer', 'a whole number'],
  ['null', 'empty'],
  ['boolean', 'true or false'],
  ['array', 'a list'],
  ['object', 'an object'],
  ['record', 'an object'],
]);

/** What to call a type of zod or of JSON Schema. */
export const kindName = (type: string) => EXPECTED.get(type) ?? `a ${type}`;

function oneOf(options: readonly unknown[], given: unknown): string {
  const names = options.map(String);
  if (typeof given === 'string' && names.includes(given)) return `must be ${given}, without quotes`;
  const hint = typeof given === 'string' ? didYouMean(given, names) : '';
  return `must be ${names.length > 1 ? 'one of ' : ''}${names.join(', ')}.${hint}`;
}

function complain(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${kindName(issue.expected)}, but is ${typeName(issue.input)}`;
    case 'invalid_value':
      return oneOf(issue.values, issue.input);
    case 'invalid_union':
      return issue.discriminator && 'options' in issue && Array.isArray(issue.options)
        ? oneOf(issue.options, valueAt(issue.input as Json, [issue.discriminator]))
        : `cannot be ${typeName(issue.input)}`;
    case 'too_small':
      return issue.origin === 'number' ? `must be at least ${issue.minimum}` : 'is empty';
    case 'too_big':
      return issue.origin === 'number'
        ? `must be at most ${issue.maximum}`
        : `must be no longer than ${issue.maximum}`;
    case 'unrecognized_keys':
      // The only place where the right keys are in reach. `issuesOf` words the complaint.
      return JSON.stringify(Object.keys((issue.inst as z.ZodObject).shape));
    default:
      return undefined;
  }
}

export type Checked<T> = { value: T } | { issues: Issue[] };

/** Parses a value, or says in plain words why it does not fit. */
export function checkAgainst<T>(schema: z.ZodType<T>, value: Json): Checked<T> {
  const result = schema.safeParse(value, { error: complain });
  if (result.success) return { value: result.data };
  return { issues: result.error.issues.flatMap((issue) => issuesOf(issue, value)) };
}

function issuesOf(issue: z.core.$ZodIssue, root: Json): Issue[] {
  const path = issue.path as Path;
  if (issue.code !== 'unrecognized_keys') {
    const complaint = valueAt(root, path) === undefined ? 'is missing' : issue.message;
    return [{ path, complaint, code: issue.code }];
  }
  const known = JSON.parse(issue.message) as string[];
  return issue.keys.map((key) => ({
    path: [...path, key],
    complaint: `is not a known key.${didYouMean(key, known) || ` The keys are ${known.join(', ')}.`}`,
    code: issue.code,
  }));
}

/** `"where[0].field" is missing.` */
export function sentence(path: Path, complaint: string, whole: string): string {
  const subject = path.length > 0 ? `"${formatPath(path)}"` : whole;
  return `${subject} ${complaint}${/[.?]$/.test(complaint) ? '' : '.'}`;
}
