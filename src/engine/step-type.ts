import type { z } from 'zod';
import type { Json, JsonObject } from '../flow/json.ts';
import type { SecretUse } from '../flow/secrets.ts';
import type { Calls } from '../flow/sub-flows.ts';
import type { Wakening } from './outcomes.ts';
import type { StepContext } from './step-context.ts';
import type { Line } from './turns.ts';

/**
 * What a step does to the world, which decides what happens when a crash cuts it off:
 * `none` and `idempotent` steps run again, and a `once` step waits for a person.
 */
export type Effects = 'none' | 'idempotent' | 'once';

/** How the work that a handler set going stands. */
export type Status =
  | { state: 'pending' }
  /** Without a `result`, the step's result is what the handler returned. */
  | { state: 'done'; result?: unknown }
  | { state: 'failed'; message?: string }
  /** It never began. After a crash that lets the handler run again; otherwise it means pending. */
  | { state: 'absent' };

/** What can be told before a run. A list is empty where nothing is known. */
export interface KnownColumns {
  /** Those of the table in a field of the step, or of all the tables in it. */
  of: (field: string) => string[];
  /** Those that the step made when it last ran. */
  made: string[];
  /** Which of the result's tables is meant, if it has several. */
  part: string;
}

export interface StatusCheck<Input> {
  /** The pause between checks in milliseconds. A second if left out. */
  every?(input: Input): number | undefined;
  /** `ticket` is what the handler returned, or undefined if a crash cut it off. Changes nothing. */
  check(input: Input, context: StepContext, ticket: Json | undefined): Promise<Status>;
}

/**
 * The one declaration of a kind of step. The palette, the form, validation and the reference page
 * derive from it. Fields describe themselves through zod's `.meta()`: see `FieldHints`.
 */
export interface StepType<Input extends z.ZodType = z.ZodType> {
  name: `/${string}`;
  /** Other names that it answers to. The catalogue lists it under each. */
  aliases?: string[];
  title: string;
  description: string;
  family: string;
  input: Input;
  /** Its `editor` hint says whether the step makes a table or a file. */
  output: z.ZodType;
  /** The input of a step fresh from the palette. */
  initial?: JsonObject;
  /** The field that a wire drawn to the step feeds. Without one, a wire only sets the order. */
  wire?: string;
  /** The field that the next wire feeds, once `wire` has a value. */
  secondWire?: string;
  /** The part of its result that a wire to a table or file field takes, if not all of it. */
  payload?: string;
  /** The columns of its table, from an unchecked input, so forms further on can offer them. */
  columns?: (input: JsonObject, known: KnownColumns) => string[];
  /** A list or object in its input that leaves out what rests on a skipped step, so the step runs. */
  joins?: string;
  /** The keys of its result of which one is true, for other steps' `when`. The input is unchecked. */
  branches?(input: JsonObject): string[];
  /** It takes a flow. Unless it has `effects`, it runs that through `context.open`. */
  calls?: Calls;
  /** Only other steps have a use for it, so the palette leaves it out. */
  unlisted?: boolean;
  /** It runs a flow of its own making through `context.open`, and only waits for that. */
  fansOut?: boolean;
  /** It is quick and only computes, so its form runs it to show what it will give. */
  previewed?: boolean;
  /** Where it takes secrets. In any other step, a secret is a problem of the flow. */
  secrets?: SecretUse;
  /** Left out for a step that only computes. */
  effects?(input: z.output<Input>): Effects;
  /** The lines of its first `context.pace` calls. It waits in them before each attempt begins. */
  lines?(input: z.output<Input>): Line[];
  /** A few words for the card, from an unchecked input whose references read as `‹name›`. */
  describe(input: JsonObject): string;
  /** Asked once, before the step starts. A reason skips the step, but not its dependants. */
  skipIf?(input: z.output<Input>, context: StepContext): Promise<string | undefined>;
  /** Resolves to JSON, a `Wait` or a `SkipDependants`. */
  run(input: z.output<Input>, context: StepContext): Promise<unknown>;
  /** Gives the result once its `Wait` is over, or throws. Without this the result is null. */
  wake?(input: z.output<Input>, wakening: Wakening): unknown;
  /** Polled after `run` until the work is done. It also decides about an attempt that was cut off. */
  status?: StatusCheck<z.output<Input>>;
}

export type Catalogue = ReadonlyMap<string, StepType>;

export function defineStep<Input extends z.ZodType>(type: StepType<Input>): StepType {
  return type;
}

export function catalogueOf(types: readonly StepType[]): Catalogue {
  return new Map(
    types.flatMap((type) => [type.name, ...(type.aliases ?? [])].map((name) => [name, type])),
  );
}

/** Each type once, whatever names it has. */
export const typesIn = (catalogue: Catalogue): StepType[] => [...new Set(catalogue.values())];

/** What a field's `.meta()` may say beside `title` and `description`. */
export interface FieldHints {
  /**
   * `column` offers the columns of the step's table. `scalar` takes text, a number or a boolean
   * in one box. `code` merges per character between collaborators. `flow` names or holds a flow.
   * `operand` is a scalar, or a column as `{ field }`.
   */
  editor?:
    'table' | 'file' | 'column' | 'operand' | 'scalar' | 'code' | 'duration' | 'flow' | 'timezone';
  /** Of `code`: it is mostly ordinary text, and no JavaScript. */
  prose?: boolean;
  /** Of text: likely values, each with what the menu shows for it. */
  suggestions?: Record<string, string>;
  /** Of a column: the field with its table, if not the wired one. `result` is the step's own. */
  columnOf?: string;
  placeholder?: string;
  /** What to call the values of an enum. */
  labels?: Record<string, string>;
  /** Folded away in the form until it has a value. */
  advanced?: boolean;
  /** Hidden while the named field beside it has one of these values. `''` stands for none. */
  hiddenWhen?: { field: string; values: string[] };
  /** Of a free-form value: the control that it gets, by the value of another field. */
  shapedBy?: { field: string; shapes: Record<string, FieldHints> };
  /** It is usually another step's result. `items` is one list or table, so a wire replaces it. */
  wired?: 'items' | 'value';
  /** In a row of a list: often made from other values, so it has the menu for that. */
  computed?: boolean;
  /** In a row of a list: it takes the whole width. */
  wide?: boolean;
  /** Of the rows of a list: their fields are too many to tell apart without their titles. */
  captioned?: boolean;
  /** Of a list: the order of its rows matters, so they can be moved. */
  ordered?: boolean;
  /** Of text: a name that others refer to, so the form takes it only once it is typed whole. */
  identifies?: boolean;
  /** Of a flow: it is run in a loop, and so is given `loopIndex`. */
  looped?: boolean;
  /** Of a step's output: it only says which way to go, so a wire from it carries no data. */
  verdict?: boolean;
}

/** @internal It must not reach the zod of a program that imports the library. */
declare module 'zod' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- merges into zod's interface
  interface GlobalMeta extends FieldHints {}
}
