import type { RunReader } from '../storage/reader.ts';
import type { EventLevel } from '../storage/types.ts';
import type { WorkflowEvent, WorkflowEventType } from './types.ts';

type Told = Pick<WorkflowEvent, 'eventType' | 'payload'>;

/** An event whose payload is not loaded yet. Later entries do not change what it will say. */
export interface Draft {
  level: EventLevel;
  tell: (reader: RunReader) => Promise<Told>;
}

export function draft(
  eventType: WorkflowEventType,
  payload?: (reader: RunReader) => unknown,
  level: EventLevel = 'info',
): Draft {
  return { level, tell: async (reader) => ({ eventType, payload: await payload?.(reader) }) };
}
