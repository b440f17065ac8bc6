export type BuiltInEventType =
  | 'run.created'
  | 'run.queued'
  | 'run.dequeued'
  | 'run.started'
  | 'run.resumed'
  | 'run.completed'
  | 'run.failed'
  | 'run.canceled'
  | 'run.timeout'
  | 'step.started'
  | 'step.completed'
  | 'step.failed'
  | 'step.skipped'
  | 'step.retry';

/** Only runs that are paused, wait, or have something to undo have these. */
export type ControlEventType = 'run.paused' | 'step.waiting' | 'step.doubted' | 'step.compensated';

/** One of ours, or any name that a handler emits. */
export type WorkflowEventType = BuiltInEventType | ControlEventType | (string & {});

export interface WorkflowEvent {
  runId: string;
  kind: string;
  eventType: WorkflowEventType;
  /** Inside a loop or a called flow it has the way there: `send #60 › post`. */
  stepKey?: string;
  timestamp: Date;
  payload?: unknown;
}

export type EventCallback = (event: WorkflowEvent) => void;
export type Unsubscribe = () => void;

/** Carries an engine's events to subscribers. What it throws is logged, and harms no run. */
export interface EventTransport {
  emit(event: WorkflowEvent): void;
  subscribe(runId: string, callback: EventCallback): Unsubscribe;
  subscribeAll(callback: EventCallback): Unsubscribe;
  subscribeToType?(eventType: string, callback: EventCallback): Unsubscribe;
  /** Gets each event after `emit`, one at a time. Runs do not wait for it, but `shutdown` does. */
  persist?(event: WorkflowEvent): Promise<void>;
  close?(): void;
}
