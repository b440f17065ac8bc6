// Slips that `millrace run` must let pass, and that would otherwise show late or never.
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { StartRequest } from '../../engine/request.ts';
import { credentialsOf, freeSecretName } from '../../flow/credential-edits.ts';
import type { Flow } from '../../flow/definition.ts';
import { valuesOfFlow } from '../../flow/graph.ts';
import { parametersOf, parametersUsed, type ParameterKind } from '../../flow/inputs.ts';
import { isObject, own, toJson, type Json, type JsonObject } from '../../flow/json.ts';
import { formatPath, valueAt } from '../../flow/path.ts';
import { referencesIn } from '../../flow/references.ts';
import type { SecretUsers } from '../../flow/secret-needs.ts';
import { innerFlowsOf, type Callers } from '../../flow/sub-flows.ts';
import { variableOf } from '../environment-secrets.ts';
import { shellWord } from './hints.ts';
import { jsonArgument } from './json-argument.ts';
import type { RequestOptions } from './request.ts';

/** What to say before a new run of the flow starts. */
export function cautionsFor(
  flow: Flow,
  { input = {}, variables = {}, from }: Pick<StartRequest, 'input' | 'variables' | 'from'>,
): string[] {
  if (from) return [];
  if (runsNothing(flow)) {
    return [
      'No step will run: a file without "millrace: 1" is read as Stepflow\'s, where only the steps that "output" needs do. To run them all, add that line.',
    ];
  }
  const fields = isObject(input) ? lacking(flow, 'input', input) : [];
  const ofVariants = (flow.variants ?? []).flatMap((each) => Object.entries(each.variables ?? {}));
  const unset = lacking(flow, 'variables', { ...Object.fromEntries(ofVariants), ...variables });
  return [
    ...fields.map(
      (name) =>
        `The input has no "${name}", so what uses it will fail. Give it in --input, or a file with --file ${shellWord(name)}=PATH.`,
    ),
    ...unset.map(
      (name) =>
        `The variable "${name}" has no value, so what uses it will fail. Give it with --var ${shellWord(name)}=VALUE.`,
    ),
  ];
}

/** `when: total > 5` is text, so the step that it was meant to guard always runs. */
export function conditionsInText(flow: Flow, callers: Callers): string[] {
  const cautions = flow.steps
    .filter(({ when }) => typeof when === 'string')
    .map(
      ({ id, when }) =>
        `Step "${id}" always runs: its "when" is text, which counts as true. For a condition, write when: { $expr: ${JSON.stringify(when)} }`,
    );
  const inner = innerFlowsOf(flow, callers).flatMap((each) => conditionsInText(each, callers));
  return [...cautions, ...inner];
}

/** The journal keeps a flow as it is written, and so would keep these. */
export function credentialsWritten(flow: Flow, users: SecretUsers): string[] {
  return credentialsOf(flow, users).map((credential) => {
    const { step, path, origin = 'its origin' } = credential;
    const name = freeSecretName(credential, []);
    const variable = variableOf(name);
    const field = formatPath(path.filter((key) => key !== '$template'));
    return `Step "${step}" has what looks like a key or password in "${field}", and the run's record will keep it. Write { $secret: ${name} } there, or {{ secrets.${name} }} in a $template. Set ${variable} to the value, and ${variable}_ORIGINS to ${origin}.`;
  });
}

const runsNothing = ({ millrace, steps, output }: Flow) =>
  millrace === undefined &&
  steps.length > 0 &&
  !steps.some((step) => step.mustExecute) &&
  referencesIn(output).length === 0;

/** Names that are read outright, with nothing to fall back on. The engine refuses required ones. */
function lacking(flow: Flow, kind: ParameterKind, given: JsonObject): string[] {
  const read = valuesOfFlow(flow)
    .flatMap(readOutright)
    .flatMap((reference) => parametersUsed(reference, kind));
  return parametersOf(flow, kind)
    .filter(({ required, schema }) => !required && schema.default === undefined)
    .map(({ name }) => name)
    .filter((name) => read.includes(name) && own(given, name) === undefined);
}

/** Expressions, `$if` and `$coalesce` may be there to cope with a missing value. */
function readOutright(value: Json | undefined): Json[] {
  if (Array.isArray(value)) return value.flatMap(readOutright);
  if (!isObject(value)) return [];
  if ('$input' in value || '$variable' in value) return 'default' in value ? [] : [value];
  const isReference = Object.keys(value).some((key) => key.startsWith('$'));
  return isReference ? [] : Object.values(value).flatMap(readOutright);
}

interface Known {
  flow: Flow;
  given: { input: Json; variables: JsonObject };
}

/** The parts of a command that differ from what its known run started with, and so do not apply. */
export async function unheeded(
  known: Known,
  flow: Flow | undefined,
  { input, file = [], var: variables = [] }: Omit<RequestOptions, 'data'>,
): Promise<string[]> {
  const { given } = known;
  const work = ({ steps, output = null }: Flow) => toJson({ steps, output });
  const parts = flow && !isDeepStrictEqual(work(flow), work(known.flow)) ? ['flow'] : [];
  if (input !== undefined && !isPartOf(input, given.input)) parts.push('--input');
  for (const [name, path] of file.map(split)) {
    const found = await stat(path).catch(() => undefined);
    const kept = (key: string) => valueAt(given.input, [name, key]);
    const isResized = found?.isFile() && found.size !== kept('size');
    if (basename(path) !== kept('name') || isResized) parts.push(`--file ${name}`);
  }
  for (const [name, text] of variables.map(split)) {
    const kept = own(given.variables, name);
    if (text !== kept && !isPartOf(text, kept)) parts.push(`--var ${name}`);
  }
  return parts;
}

function split(pair: string): [string, string] {
  const [name = '', ...value] = pair.split('=');
  return [name, value.join('=')];
}

/** What was kept also has the flow's defaults, and the files. */
function isPartOf(json: string, kept: Json | undefined): boolean {
  try {
    const value = jsonArgument(json, '');
    if (!isObject(value) || !isObject(kept)) return isDeepStrictEqual(value, kept);
    return Object.entries(value).every(([key, each]) => isDeepStrictEqual(each, own(kept, key)));
  } catch {
    return false;
  }
}
