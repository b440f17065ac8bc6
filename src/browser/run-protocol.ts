import type { Decision, Doubt } from '../engine/doubt.ts';
import type { StartRequest } from '../engine/engine.ts';
import type { Append } from '../engine/journal-store.ts';

export const ENGINE_LOCK = 'millrace.engine';
export const RUNS_CHANNEL = 'millrace.runs';

/**
 * What a tab asks of the engine. Commands wait in IndexedDB, so one outlives both the tab that gave
 * it and the tab that leads. Carrying one out twice does no harm.
 */
export type Command =
  | { type: 'start'; id: string; request: Omit<StartRequest, 'id'> }
  | { type: 'cancel'; id: string }
  | { type: 'decide'; id: string; doubt: Doubt; decision: Decision };

export type News =
  /** From a tab: a command is waiting. */
  | { type: 'command' }
  /** A new engine leads. The last may have committed more than it could announce. */
  | { type: 'leading' }
  | { type: 'committed'; append: Append }
  | { type: 'stalled'; cause: string | undefined }
  | { type: 'trouble'; id: string; message: string };
