import type { RunCommand } from '../engine/commands.ts';
import type { Append } from '../engine/journal-store.ts';
import type { StartRequest } from '../engine/request.ts';
import type { Publication } from '../engine/step-context.ts';
import type { ProgressReport } from '../engine/step-progress.ts';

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

/** What the summaries of unfinished runs do not say. */
export interface Overview {
  /** The runs that really wait for their turn. Every run is listed as queued for a moment. */
  queued: string[];
  /** How many questions and doubts each run has for a person, for those that have any. */
  needs: [id: string, count: number][];
  /** No step starts, because a tab is about to reload. */
  isDraining: boolean;
}

export type News =
  /** From a tab: a command is waiting. */
  | { type: 'command' }
  /** From a tab: it has opened, and wants the overview. */
  | { type: 'hello' }
  /** From a tab: the device's settings have changed. */
  | { type: 'settings' }
  /** From a tab: it has asked for a share of the engine lock before a reload, or no longer does. */
  | { type: 'drain' }
  | { type: 'overview'; overview: Overview }
  /** No run was made. */
  | { type: 'refused'; id: string; reasons: string[] }
  /** A new engine leads. The last may have committed more than it could announce. */
  | { type: 'leading' }
  | { type: 'committed'; append: Append }
  | { type: 'progress'; report: ProgressReport }
  /** These ended runs are gone. */
  | { type: 'deleted'; ids: string[] }
  | { type: 'stalled'; cause: string | undefined }
  | { type: 'trouble'; id: string; message: string };
