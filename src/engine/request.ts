import type { Flow } from '../flow/definition.ts';
import type { Json, JsonObject } from '../flow/json.ts';
import type { LongNumberRecord } from '../tables/long-numbers.ts';
import type { RunHeader } from './journal.ts';

/** Where a run begins, if not at the beginning. */
export interface StartingPoint {
  /** A run that has ended. Its finished steps keep their results, and the rest run. */
  run?: string;
  /** This step and all that depend on it run anew. Without `run`, no others do. */
  step?: string;
  /** With `run`: the items that its loops went on past are tried again, and what rests on them. */
  failedItems?: boolean;
  /** Results for steps that then do not run. */
  results?: JsonObject;
}

export interface StartRequest extends Pick<
  RunHeader,
  'metadata' | 'parent' | 'folder' | 'flowKeys'
> {
  /** Starting an id that is known resumes that run instead. `runIdFor` makes one from a key. */
  id: string;
  /** With `from.run`, this and whatever else is left out is taken from that run. */
  flow?: Flow;
  /** What the run is listed by. The flow's name if left out. */
  flowKey?: string;
  input?: Json;
  variables?: JsonObject;
  /** Variables that rank below those of the flow's variant. */
  inherited?: JsonObject;
  /** Runs this variant, whatever the conditions say. */
  variant?: string;
  /** Milliseconds. */
  delay?: number;
  /** Among runs that wait for a place, the highest goes first. 0 if left out. */
  priority?: number;
  /** Milliseconds. It replaces the flow's own. */
  timeout?: number;
  /** How many handlers work at once. */
  stepConcurrency?: number;
  from?: StartingPoint;
  /** Which texts in what it is given were numbers. */
  longNumbers?: LongNumberRecord[];
}
