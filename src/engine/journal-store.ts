import type { Json } from '../flow/json.ts';
import type { Entry, RunStatus } from './journal.ts';

/** Kept beside the journal, so that runs can be listed without reading it. */
export interface RunSummary {
  id: string;
  flow: string;
  name: string;
  status: RunStatus;
  /** When it was accepted. */
  startedAt: number;
  /** When it left the queue. */
  admittedAt?: number;
  endedAt?: number;
  parent?: string;
  priority?: number;
}

export interface Append {
  runId: string;
  /** 1 for the owner that creates the run; otherwise what `claim` gave. */
  epoch: number;
  /** How many entries come before these. At 0 the append creates the run. */
  from: number;
  entries: Entry[];
  /** Present when it changed. */
  summary?: RunSummary;
  /** On the append that creates the run: the engine that holds it. */
  owner?: string;
}

export interface RunRecord {
  summary: RunSummary;
  epoch: number;
  /** The engine that claimed it last, which may have died since. */
  owner?: string;
}

export interface RunQuery {
  flow?: string;
  statuses?: RunStatus[];
  parent?: string;
  /** `startedAt` if left out. A run that lacks the time counts as the earliest. Ties go by id. */
  orderBy?: 'startedAt' | 'admittedAt' | 'endedAt';
  /** Newest first unless this is set. */
  ascending?: boolean;
  limit: number;
  offset?: number;
}

/** An event, or a command for a run that another process owns. Anyone may post one. */
export interface Message {
  /** Posting an id again does nothing. */
  id: string;
  topic: string;
  at: number;
  body: Json;
}

export interface PostedMessage extends Message {
  /** Above 0, rising in the order of posting, and never used twice. */
  seq: number;
}

export interface MessageQuery {
  topic?: string;
  /** Only those with a higher `seq`. */
  after: number;
  /** Only those with this `at` or a later one. */
  since?: number;
}

/** Where journals are kept. The suite in `testing/journal-suite.ts` defines it. */
export interface JournalStore {
  /**
   * Writes all the appends in one transaction, with strict durability. Leaves out those with an
   * outdated epoch and those that would create a run that exists, and returns their run ids.
   * If it rejects, it has written nothing, so it may be called again.
   */
  commit(appends: Append[]): Promise<string[]>;
  /**
   * Takes a run over by raising its epoch, and sets its owner, or leaves it without one.
   * Undefined if there is no such run, or if `ifEpoch` is given and is not the run's epoch.
   */
  claim(runId: string, claim?: { owner?: string; ifEpoch?: number }): Promise<number | undefined>;
  read(runId: string): Promise<Entry[]>;
  find(runId: string): Promise<RunRecord | undefined>;
  /** A flow's latest runs, newest first. Its cost does not grow with the runs that it leaves out. */
  list(flow: string, limit: number): Promise<RunSummary[]>;
  /** One page of the runs that match, and how many match in all. */
  query(query: RunQuery): Promise<{ items: RunSummary[]; total: number }>;
  /** Every run that has not ended, oldest first. */
  unfinished(): Promise<RunSummary[]>;
  /** Resolves once the message is durable. */
  post(message: Message): Promise<void>;
  /** In the order of posting. */
  messages(query: MessageQuery): Promise<PostedMessage[]>;
  /** No message has a higher `seq`, and every later one will. */
  lastMessage(): Promise<number>;
  /** Deletes these runs with their journals, in one transaction. Unknown ids are passed over. */
  remove(runIds: string[]): Promise<void>;
  /** Deletes the messages whose `at` is before this time. */
  removeMessages(before: number): Promise<void>;
}

/**
 * Tells a live engine from a dead one, at once and without a lease that must run out: each holds a
 * lock which the platform frees when its process or worker ends.
 */
export interface Owners {
  /** Resolves once `isAlive` is true everywhere, to the function that ends it. */
  hold(owner: string): Promise<() => Promise<void>>;
  isAlive(owner: string): Promise<boolean>;
}

/** The rule by which every store fences writers. `epoch` is undefined for a run it does not hold. */
export function accepts(append: Append, epoch: number | undefined): boolean {
  return append.from === 0 ? epoch === undefined : append.epoch === epoch;
}
