import type { BlobId } from '../../blobs/hash.ts';
import type { Entry, StepId } from '../../engine/journal.ts';
import type { RunState } from '../../engine/run-state.ts';
import { withoutUndefined } from '../../flow/json.ts';
import { isSkippedOnError, stepError } from '../storage/failures.ts';
import type { RunReader } from '../storage/reader.ts';
import { stepIdOf } from '../storage/step-ids.ts';
import { draft, type Draft } from './draft.ts';

type StepEntry = Extract<Entry, StepId>;

/** The events of an entry that `state` has just taken. `version` is the flow that has the step. */
export function stepEvents(state: RunState, entry: StepEntry, version: BlobId): Draft[] {
  const role = 'role' in entry ? entry.role : 'main';
  const id = { frame: entry.frame, step: entry.step, role };
  const { attempts: attempt = 0, errors = [] } = state.task(id) ?? {};
  const about = {
    stepId: stepIdOf(state.id, id, attempt),
    attempt,
    ...(role !== 'main' && { role }),
  };
  const stepOf = (reader: RunReader) => reader.step(version, entry.step);
  const lastError = async (reader: RunReader) => {
    const failure = errors.at(-1);
    const { message, code } = failure ? stepError(failure, await stepOf(reader)) : {};
    return { error: message, code };
  };

  switch (entry.type) {
    case 'task.started':
      return role === 'main' ? [draft('step.started', () => about)] : [];
    case 'task.succeeded': {
      const payload = async (reader: RunReader) => ({
        ...about,
        result: await reader.value(entry.output),
      });
      // A fallback's result is told when the step takes it.
      if (role === 'fallback') return [];
      return [draft(role === 'main' ? 'step.completed' : 'step.compensated', payload)];
    }
    case 'task.failed': {
      const failed = async (reader: RunReader) => ({ ...about, ...(await lastError(reader)) });
      const { retryAt, at } = entry;
      const retry = async (reader: RunReader) => {
        const { retry, onError } = (await stepOf(reader)) ?? {};
        const { maxRetries = 3 } = retry ?? (onError?.action === 'retry' ? onError : {});
        return { ...(await failed(reader)), maxRetries, delay: Math.max(0, (retryAt ?? at) - at) };
      };
      const next = retryAt === undefined ? [] : [draft('step.retry', retry, 'warn')];
      return [draft('step.failed', failed, 'error'), ...next];
    }
    case 'step.recovered': {
      const tell: Draft['tell'] = async (reader) => {
        const cause = { ...about, ...(await lastError(reader)) };
        if (isSkippedOnError(await stepOf(reader))) {
          return { eventType: 'step.skipped', payload: { ...cause, reason: 'error' } };
        }
        const result = await reader.value(entry.output);
        return { eventType: 'step.completed', payload: { ...cause, result, recovered: true } };
      };
      return [{ level: 'info', tell }];
    }
    case 'step.skipped':
      return [draft('step.skipped', () => ({ reason: 'condition', message: entry.reason }))];
    case 'step.reused':
      return [draft('step.skipped', () => ({ reason: 'checkpoint' }))];
    case 'task.waiting': {
      const { awaits, until } = entry;
      const message = awaits && 'message' in awaits ? awaits.message : undefined;
      const wait = withoutUndefined({ for: awaits?.kind ?? 'time', message, until });
      return [draft('step.waiting', () => ({ ...about, ...wait }))];
    }
    case 'task.doubted':
      return [draft('step.doubted', () => about, 'warn')];
    default:
      return [];
  }
}
