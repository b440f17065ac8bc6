import { ConsoleLogger, contained } from '../logger.ts';
import type { Logger } from '../types.ts';
import type { EventCallback, EventTransport, Unsubscribe, WorkflowEvent } from './types.ts';

const ALL = 'event';

/** A subscriber that throws or rejects is logged, and keeps the event from nobody else. */
export function guarded(
  callback: (event: WorkflowEvent) => unknown,
  logger: Logger,
): EventCallback {
  return (event) =>
    void contained(
      () => callback(event),
      (error) =>
        logger.error(`A subscriber failed on ${event.eventType} of ${event.runId}.`, error),
    );
}

/** Calls subscribers in this thread. */
export class MemoryEventTransport implements EventTransport {
  private readonly channels = new Map<string, Set<EventCallback>>();

  constructor(private readonly logger: Logger = new ConsoleLogger()) {}

  emit(event: WorkflowEvent): void {
    for (const channel of [ALL, `run:${event.runId}`, `type:${event.eventType}`]) {
      for (const listener of [...(this.channels.get(channel) ?? [])]) listener(event);
    }
  }

  subscribe(runId: string, callback: EventCallback): Unsubscribe {
    return this.listen(`run:${runId}`, callback);
  }

  subscribeAll(callback: EventCallback): Unsubscribe {
    return this.listen(ALL, callback);
  }

  subscribeToType(eventType: string, callback: EventCallback): Unsubscribe {
    return this.listen(`type:${eventType}`, callback);
  }

  /** A channel is `run:ID` or `type:TYPE`. Left out, it counts those who hear everything. */
  getListenerCount(channel = ALL): number {
    return this.channels.get(channel)?.size ?? 0;
  }

  /** Drops every subscriber. */
  close(): void {
    this.channels.clear();
  }

  private listen(channel: string, callback: EventCallback): Unsubscribe {
    const listener = guarded(callback, this.logger);
    this.channels.set(channel, (this.channels.get(channel) ?? new Set()).add(listener));
    return () => {
      const listeners = this.channels.get(channel);
      if (listeners?.delete(listener) && listeners.size === 0) this.channels.delete(channel);
    };
  }
}
