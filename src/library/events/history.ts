import { placeOf } from '../../engine/describe.ts';
import type { Ending, Entry, StepId } from '../../engine/journal.ts';
import { RunState } from '../../engine/run-state.ts';
import { resultOf } from '../../engine/step-state.ts';
import { withoutUndefined } from '../../flow/json.ts';
import { versionAt, type RunReader } from '../storage/reader.ts';
import type { EventLevel } from '../storage/types.ts';
import { draft, type Draft } from './draft.ts';
import { stepEvents } from './step-events.ts';
import type { WorkflowEvent } from './types.ts';

/** The note that an engine leaves when it goes on with a run that had begun. */
export const RESUMED = 'run.resumed';

export interface PlacedDraft {
  level: EventLevel;
  stepKey: string | undefined;
  load: (reader: RunReader) => Promise<WorkflowEvent>;
}

/** Turns a journal into events. Subscribers and `getEventsForRun` both get theirs from here. */
export class History {
  private folded: RunState | undefined;
  private hasQueued = false;

  constructor(private readonly runId: string) {}

  /** Takes the entries one by one, from the first. */
  next(entry: Entry): PlacedDraft[] {
    this.folded?.apply(entry);
    const state = (this.folded ??= new RunState(this.runId, [entry], true));
    const stepKey = 'step' in entry && entry.step ? placeOf(state, entry as StepId) : undefined;
    const place = { runId: state.id, kind: state.header.flow, stepKey };
    return this.draftsOf(state, entry).map(({ level, tell }) => ({
      level,
      stepKey,
      load: async (reader) =>
        withoutUndefined({ ...place, ...(await tell(reader)), timestamp: new Date(entry.at) }),
    }));
  }

  private draftsOf(state: RunState, entry: Entry): Draft[] {
    const { metadata = {}, priority = 0, variant } = state.header;
    switch (entry.type) {
      case 'run.started':
        return [
          draft('run.created', async (reader) => {
            const { input } = await reader.given(state);
            return structuredClone(withoutUndefined({ input, metadata, priority, variant }));
          }),
        ];
      case 'run.queued': {
        // It is recorded again by each engine that finds no place for the run.
        const isNews = !this.hasQueued;
        this.hasQueued = true;
        return isNews ? [draft('run.queued', () => ({ priority }))] : [];
      }
      case 'run.admitted':
        return [...(this.hasQueued ? [draft('run.dequeued')] : []), draft('run.started')];
      case 'run.paused':
        return [draft('run.paused')];
      case 'run.unpaused':
        return [resumption(state)];
      case 'run.noted':
        return entry.name === RESUMED && entry.step === undefined
          ? [resumption(state)]
          : [draft(entry.name, () => structuredClone(entry.payload))];
      case 'run.ended':
        return [end(state, entry.ending, entry.at - (state.admittedAt ?? entry.at))];
      default:
        return 'step' in entry ? stepEvents(state, entry, versionAt(state, entry)) : [];
    }
  }
}

function resumption({ steps }: RunState): Draft {
  const resumedFrom = [...steps].filter(([, step]) => resultOf(step)).map(([key]) => key);
  return draft('run.resumed', () => ({ resumedFrom }));
}

function end(state: RunState, ending: Ending, duration: number): Draft {
  if (ending.status === 'succeeded') {
    return draft('run.completed', async (reader) => {
      const results = await reader.results(state);
      return { results, output: await reader.output(state, results), duration };
    });
  }
  const payload = async (reader: RunReader) => {
    const { message, code } = (await reader.runError(state, ending)) ?? {};
    return { error: message, code, duration };
  };
  if (ending.status === 'cancelled') return draft('run.canceled', payload, 'warn');
  return draft(
    ending.error.code === 'RUN_TIMEOUT' ? 'run.timeout' : 'run.failed',
    payload,
    'error',
  );
}

/** Every event of a journal. */
export function draftsIn(runId: string, entries: readonly Entry[]): PlacedDraft[] {
  const history = new History(runId);
  return entries.flatMap((entry) => history.next(entry));
}
