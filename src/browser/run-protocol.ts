import type { RunCommand } from '../engine/commands.ts';
import type { Append } from '../engine/journal-store.ts';
import type { StartRequest } from '../engine/request.ts';
import type { Publication } from '../engine/step-context.ts';

export const ENGINE_LOCK = 'millrace.engine';
export const RUNS_CHANNEL = 'millrace.runs';

/**
 * What a tab asks of the engine. Commands wait in IndexedDB, so one outlives both the tab that gave
 * it and the tab that leads. Carrying one out twice does no harm.
 */
export type Command =
  | { type: 'start'; id: string; request: Omit<StartRequest, 'id'> }
  /** `id` is the event's own, by which it is published only once. */
  | { type: 'publish'; id: string; event: Publication }
  | (RunCommand & { id: string });

export type News =
  /** From a tab: a command is waiting. */
  | { type: 'command' }
  /** A new engine leads. The last may have committed more than it could announce. */
  | { type: 'leading' }
  | { type: 'committed'; append: Append }
  | { type: 'stalled'; cause: string | undefined }
  | { type: 'trouble'; id: string; message: string };
