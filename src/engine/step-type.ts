import type { z } from 'zod';
import type { BlobStore } from '../blobs/store.ts';
import type { JsonObject } from '../flow/json.ts';
import type { Sandbox } from './ports.ts';

/**
 * What a step does to the world, which decides what happens when a crash cuts it off:
 * `none` and `idempotent` steps run again, and a `once` step waits for a person.
 */
export type Effects = 'none' | 'idempotent' | 'once';

export interface StepContext {
  runId: string;
  /** Aborts on cancel and on timeout. A handler must end soon after. */
  signal: AbortSignal;
  /** The step's `timeout` in milliseconds, for handlers that otherwise have a limit of their own. */
  timeout: number | undefined;
  /** Set when the step says `idempotent: true`. The same for every attempt of this step in this run. */
  idempotencyKey: string | undefined;
  blobs: BlobStore;
  sandbox: Sandbox;
  fetch: typeof globalThis.fetch;
  now: () => number;
  /** Adds a line to the step's log, which is kept with its result. */
  log: (line: string) => void;
}

/** A handler returns this to end, with the result null, at a later time. The journal keeps the time. */
export class Wait {
  constructor(readonly until: number) {}
}

/**
 * The one declaration of a kind of step. The palette, the form, validation and the reference page
 * derive from it. Fields describe themselves through zod's `.meta()`: see `FieldHints`.
 */
export interface StepType<Input extends z.ZodObject = z.ZodObject> {
  name: `/${string}`;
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
  /** The part of its result that a wire to a table or file field takes, if not all of it. */
  payload?: string;
  /** Its table has the columns of the one that it is given, so forms further on can offer them. */
  keepsColumns?: boolean;
  /** Left out for a step that only computes. */
  effects?(input: z.output<Input>): Effects;
  /** A few words for the card, from an unchecked input whose references read as `‹name›`. */
  describe(input: JsonObject): string;
  /** Resolves to JSON or to a `Wait`. */
  run(input: z.output<Input>, context: StepContext): Promise<unknown>;
}

export type Catalogue = ReadonlyMap<string, StepType>;

export function defineStep<Input extends z.ZodObject>(type: StepType<Input>): StepType {
  return type;
}

/** What a field's `.meta()` may say beside `title` and `description`. */
export interface FieldHints {
  /**
   * `column` offers the columns of the step's table. `scalar` takes text, a number or a boolean
   * in one box. `code` merges per character between collaborators.
   */
  editor?: 'table' | 'file' | 'column' | 'scalar' | 'code' | 'duration';
  placeholder?: string;
  /** What to call the values of an enum. */
  labels?: Record<string, string>;
  /** Folded away in the form until it has a value. */
  advanced?: boolean;
  /** In a row of a list: hidden while the named field of that row has one of these values. */
  hiddenWhen?: { field: string; values: string[] };
}

declare module 'zod' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- merges into zod's interface
  interface GlobalMeta extends FieldHints {}
}
