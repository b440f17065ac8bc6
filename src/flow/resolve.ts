import { messageOf } from './errors.ts';
import { isObject, mapValues, own, typeName, withKey, type Json, type JsonObject } from './json.ts';
import { follow, parsePath, valueAt } from './path.ts';
import { referenceKind, scriptsOf, stepsNamed, type ReferenceKind } from './references.ts';
import { secretInHole, splitTemplate } from './script.ts';
import type { SecretText } from './secrets.ts';

/** Says why a step has no result. Only `$coalesce` gets past it. */
export class Skipped extends Error {
  override readonly name = 'Skipped';
}

/** Thrown by a scope when evaluation must end. No reference gets past it. */
export class Halted extends Error {
  override readonly name = 'Halted';
}

export interface Scope {
  input: Json;
  variables: JsonObject;
  /** Asked only for the steps that evaluation reaches. */
  step(id: string): Promise<Json>;
  evaluate(script: string, names: JsonObject): Promise<Json>;
  /** What stands for text with secrets in it. Left out where no secret may be used. */
  secretText?: (parts: SecretText) => Json;
}

export function isTrue(value: Json): boolean {
  return value !== null && value !== false;
}

/** Replaces the references in a checked value with what they refer to. */
export async function resolve(value: Json | undefined, scope: Scope): Promise<Json> {
  if (Array.isArray(value)) return resolveAll(value, scope);
  if (!isObject(value)) return value ?? null;
  const kind = referenceKind(value);
  return kind ? RESOLVERS[kind](value, scope) : resolveFields(value, scope);
}

/** Like `resolve`, but the list or object in one field leaves out what rests on a skipped step. */
export async function resolveJoin(input: Json, field: string, scope: Scope): Promise<Json> {
  const parts = isObject(input) && !referenceKind(input) ? own(input, field) : undefined;
  if (typeof parts !== 'object' || parts === null || referenceKind(parts))
    return resolve(input, scope);
  const resolved = await Promise.all(
    Object.entries(parts).map(([key, part]) =>
      resolve(part, scope).then(
        (value) => [[key, value] as const],
        (error: unknown) => {
          if (error instanceof Skipped) return [];
          throw error;
        },
      ),
    ),
  );
  const kept = resolved.flat();
  const joined = Array.isArray(parts) ? kept.map(([, value]) => value) : Object.fromEntries(kept);
  return resolve(withKey(input, field, { $literal: joined }), scope);
}

async function resolveFields(object: JsonObject, scope: Scope): Promise<JsonObject> {
  const items = await resolveAll(Object.values(object), scope);
  return Object.fromEntries(Object.keys(object).map((key, at) => [key, items[at] ?? null]));
}

/** In parallel, yet the outcome never depends on which part was faster. */
async function resolveAll(values: Json[], scope: Scope): Promise<Json[]> {
  if (values.every((value) => typeof value !== 'object')) return values;
  const results = await Promise.allSettled(values.map((value) => resolve(value, scope)));
  const errors = results.flatMap((result) =>
    result.status === 'rejected' ? [result.reason as Error] : [],
  );
  const error =
    errors.find((each) => each instanceof Halted) ??
    errors.find((each) => each instanceof Skipped) ??
    errors[0];
  if (error) throw error;
  return results.map((result) => (result.status === 'fulfilled' ? result.value : null));
}

const pathOf = (text: Json | undefined) => (typeof text === 'string' && parsePath(text)) || [];

async function evaluate(script: string, reference: JsonObject, scope: Scope): Promise<Json> {
  const wanted = Object.fromEntries(stepsNamed(reference).map((id) => [id, id]));
  const steps = await resolveFields(
    mapValues(wanted, ($step) => ({ $step })),
    scope,
  );
  const input = script.includes('input') ? scope.input : null;
  try {
    return await scope.evaluate(script, { input, steps, variables: scope.variables });
  } catch (cause) {
    const text = asText(reference.$expr ?? reference.$template).replace(/\s+/g, ' ');
    const shown = text.length > 60 ? `${text.slice(0, 59)}…` : text;
    const message = messageOf(cause);
    const hint = message.startsWith('ReferenceError')
      ? '. Names start with steps, input or variables.'
      : '';
    throw new Error(`In \`${shown}\`: ${message}${hint}`, { cause });
  }
}

function asText(value: Json | undefined): string {
  if (value === null || value === undefined) return '';
  return typeof value === 'string' ? value : JSON.stringify(value);
}

type Resolver = (reference: JsonObject, scope: Scope) => Json | Promise<Json>;

const RESOLVERS: Record<ReferenceKind, Resolver> = {
  $literal: (reference) => reference.$literal ?? null,

  $input: (reference, scope) => follow(scope.input, pathOf(reference.$input), 'The input'),

  async $step(reference, scope) {
    const id = asText(reference.$step);
    return follow(await scope.step(id), pathOf(reference.path), `The result of "${id}"`);
  },

  $variable(reference, scope) {
    const value = valueAt(scope.variables, pathOf(reference.$variable));
    if (value !== undefined) return value;
    if ('default' in reference) return resolve(reference.default, scope);
    throw new Error(`The variable "${asText(reference.$variable)}" has no value and no default.`);
  },

  async $if(reference, scope) {
    const condition = await resolve(reference.$if, scope).catch((error: unknown) => {
      if (error instanceof Skipped || error instanceof Halted) throw error;
      return false;
    });
    return resolve(isTrue(condition) ? reference.then : reference.else, scope);
  },

  async $coalesce({ $coalesce }, scope) {
    if (!Array.isArray($coalesce)) throw new Error(`$coalesce is ${typeName($coalesce)}.`);
    for (const choice of $coalesce) {
      const value = await resolve(choice, scope).catch((error: unknown) => {
        if (error instanceof Skipped) return null;
        throw error;
      });
      if (value !== null) return value;
    }
    return null;
  },

  $expr: (reference, scope) => evaluate(asText(reference.$expr), reference, scope),

  async $template(reference, scope) {
    const holes = scriptsOf(reference).map((script) => `(${script}\n)`);
    const values = holes.length > 0 ? await evaluate(`[${holes.join()}]`, reference, scope) : [];
    const parts = splitTemplate(asText(reference.$template)).map((part) => {
      if ('text' in part) return part.text;
      const secret = 'script' in part ? secretInHole(part.script) : undefined;
      return secret === undefined ? asText((values as Json[]).shift()) : { secret };
    });
    return parts.every((part) => typeof part === 'string') ? parts.join('') : standIn(parts, scope);
  },

  $secret: (reference, scope) => standIn([{ secret: asText(reference.$secret) }], scope),
};

function standIn(parts: SecretText, { secretText }: Scope): Json {
  if (!secretText) throw new Error('A secret can be used only by a step that sends it.');
  return secretText(parts);
}
