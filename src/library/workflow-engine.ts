import type { BlobStore } from '../blobs/store.ts';
import { cancelRun, command, publish, resumeAll, resumeRun } from './commands.ts';
import * as decisions from './decisions.ts';
import { RunNotFoundError } from './errors.ts';
import { guarded } from './events/memory-transport.ts';
import type { EventCallback, EventTransport, Unsubscribe } from './events/types.ts';
import { filesIn, type Files } from './files.ts';
import type { CaseResult } from './flow-tests.ts';
import { loopItems, stepResult, type ListItemsOptions, type LoopItem } from './inspection.ts';
import type * as Options from './options.ts';
import { Runtime, type Platform } from './runtime.ts';
import { shutDown } from './shutdown.ts';
import { retryRun, startRun } from './starting.ts';
import { toStepType, type StepTypeDefinition } from './step-types.ts';
import type { PaginatedResult, StorageAdapter, WorkflowRunRecord } from './storage/types.ts';
import { testRegistered } from './test-registered.ts';
import type { AnyStep, MixedWorkflowDefinition, WorkflowDefinition } from './types.ts';
import { checkTimes, untilEnded } from './waiting.ts';
import { withoutStep, withReplacement, withStep } from './workflows/edit.ts';

type Values = Record<string, unknown>;

/** The library's face over the engine. Node and the browser each extend it with their platform. */
export class PortableWorkflowEngine implements Files {
  /** Where its flows, files and large results are. docs/blobs.md is its manual. */
  readonly blobs: BlobStore;
  readonly storeFile: Files['storeFile'];
  readonly readFile: Files['readFile'];
  readonly streamFile: Files['streamFile'];
  readonly readRows: Files['readRows'];
  private readonly runtime: Runtime;

  /** @internal */
  constructor(config: Options.WorkflowEngineConfig, platform: Platform) {
    this.runtime = new Runtime(config, platform);
    this.blobs = this.runtime.ports.blobs;
    const files = filesIn(this.blobs);
    this.storeFile = files.storeFile;
    this.readFile = files.readFile;
    this.streamFile = files.streamFile;
    this.readRows = files.readRows;
  }

  /** Fails now if the storage cannot be used. The built-in adapters work without this call. */
  async initialize(): Promise<void> {
    await this.runtime.storage.initialize?.();
  }

  /**
   * Cancels the runs that are at work, unless `drain` is set, and closes the transport and the
   * storage. Runs that are queued, paused, waiting or compensating can be resumed.
   */
  async shutdown({ drain = false, timeout = 30_000 }: Options.ShutdownOptions = {}): Promise<void> {
    checkTimes({ timeout });
    await (this.runtime.stopping ??= shutDown(this.runtime, { drain, timeout }));
  }

  /** Throws if the kind is taken, or the workflow could not run. */
  registerWorkflow<TInput = Values>(definition: MixedWorkflowDefinition<TInput>): void {
    this.runtime.registry.addWorkflow(definition as MixedWorkflowDefinition);
  }

  /** Registers a flow file, and returns its kind. The flows that it calls may come later. */
  registerFlow(source: Options.FlowSource, options: Options.RegisterFlowOptions = {}): string {
    return this.runtime.registry.addFlow(source, options);
  }

  /** Adds a component. It must come before the flows that use it. */
  registerStepType<TInput = Values>(definition: StepTypeDefinition<TInput>): void {
    this.runtime.registry.addType(toStepType(definition));
  }

  /** False if there was none. Runs that have started go on. */
  unregisterWorkflow(kind: string): boolean {
    return this.runtime.registry.remove(kind);
  }

  /** The steps of a flow file are given as `ComponentStep`s. */
  getWorkflow(kind: string): WorkflowDefinition | undefined {
    return this.runtime.registry.snapshot.get(kind)?.definition as WorkflowDefinition | undefined;
  }

  /** The kinds of all workflows and flows. */
  getRegisteredWorkflows(): string[] {
    return [...this.runtime.registry.snapshot.keys()];
  }

  /** Like the other edits, it changes nothing unless the result can run, and only later runs. */
  addStep<TInput = Values>(kind: string, step: AnyStep<TInput>, at: Options.StepPlacement = {}) {
    this.runtime.registry.edit(kind, (target) => withStep(target, step as AnyStep, at));
  }

  /** Unless the new step has an `after`, it waits for what the old one waited for. */
  replaceStep<TInput = Values>(kind: string, key: string, step: AnyStep<TInput>): void {
    this.runtime.registry.edit(kind, (target) => withReplacement(target, key, step as AnyStep));
  }

  /** The steps after it then wait for what it waited for. */
  removeStep(kind: string, key: string): void {
    this.runtime.registry.edit(kind, (target) => withoutStep(target, key));
  }

  /** Resolves to the run's id once the run is durable, and before its first step. */
  startRun<TInput = Values>(options: Options.StartRunOptions<TInput>): Promise<string> {
    return startRun(this.runtime, options);
  }

  /** Starts a new run that keeps the finished steps of one that has ended, and gives its id. */
  retryRun(runId: string, options: Options.RetryRunOptions = {}): Promise<string> {
    return retryRun(this.runtime, runId, options);
  }

  /** Resolves once the run has ended or, if another engine has it, once that is sure to hear. */
  cancelRun(runId: string): Promise<void> {
    return cancelRun(this.runtime, runId);
  }

  /** Steps at work may end, but no more start. False if it was paused or had ended already. */
  pauseRun(runId: string): Promise<boolean> {
    return command(this.runtime, runId, { type: 'pause' });
  }

  /**
   * Goes on with a run that was cut off or paused, and gives the same id. An engine that is alive
   * keeps its run, unless `takeOver` is set. Rejects if the run has ended.
   */
  resumeRun(runId: string, { takeOver = false } = {}): Promise<string> {
    return resumeRun(this.runtime, runId, takeOver);
  }

  /** Every run that has not ended, oldest first. */
  getResumableRuns(): Promise<WorkflowRunRecord[]> {
    return this.runtime.storage.getInterruptedRuns();
  }

  /** Takes every unfinished run that no live engine has, and gives the ids of all that it now has. */
  resumeAllInterrupted(): Promise<string[]> {
    return resumeAll(this.runtime);
  }

  getRunStatus<TOutput = Values>(runId: string): Promise<WorkflowRunRecord<TOutput> | null> {
    return this.runtime.storage.getRun(runId) as Promise<WorkflowRunRecord<TOutput> | null>;
  }

  /** Gives the run once it has ended, also if it failed. It resumes nothing. */
  waitForRun<TOutput = Values>(
    runId: string,
    options: Options.WaitOptions = {},
  ): Promise<WorkflowRunRecord<TOutput>> {
    const waiting = untilEnded(this.runtime, runId, options).then(async () => {
      const run = await this.getRunStatus<TOutput>(runId);
      if (!run) throw new RunNotFoundError(runId);
      return run;
    });
    return this.runtime.beforeClose(waiting);
  }

  /** By its key, or by the id of its record. Undefined until it has finished, and if it is skipped. */
  getStepResult(runId: string, step: string): Promise<unknown> {
    return stepResult(this.runtime, runId, step);
  }

  /** The passes that a loop or a call has begun. `step` is its key, or the id of its record. */
  getLoopItems(
    runId: string,
    step: string,
    options: ListItemsOptions = {},
  ): Promise<PaginatedResult<LoopItem>> {
    return loopItems(this.runtime, runId, step, options);
  }

  /** Ends a `/flow/event` wait in every run that has started, now or when it gets there. */
  publishEvent(name: string, payload?: unknown, options?: Options.PublishOptions): Promise<void> {
    return publish(this.runtime, { ...options, name, payload });
  }

  /** Publishes an event that only this run hears. */
  signalRun(
    runId: string,
    name: string,
    payload?: unknown,
    options?: Options.PublishOptions,
  ): Promise<void> {
    return publish(this.runtime, { ...options, name, payload, run: runId });
  }

  /** The approvals and forms that wait for a person, in one run or in all. */
  listQuestions(runId?: string): Promise<decisions.Question[]> {
    return decisions.listQuestions(this.runtime, runId);
  }

  /** False if it is no longer open. Rejects if the values do not fit the form. */
  answerQuestion(id: string, answer: decisions.QuestionAnswer): Promise<boolean> {
    return decisions.answerQuestion(this.runtime, id, answer);
  }

  /** The steps that a crash cut off and that are not safe to repeat, in runs that were resumed. */
  listStepsInDoubt(runId?: string): Promise<decisions.OpenStep[]> {
    return decisions.listStepsInDoubt(this.runtime, runId);
  }

  /** False if it has been decided already. */
  decideStep(id: string, decision: decisions.StepDecision): Promise<boolean> {
    return decisions.decideStep(this.runtime, id, decision);
  }

  /** Runs a flow's `test.cases` in memory, with their mocks. The storage is left as it is. */
  testFlow(kind: string, options: Options.TestFlowOptions = {}): Promise<CaseResult[]> {
    return testRegistered(this.runtime, kind, options);
  }

  subscribeToRun(runId: string, callback: EventCallback): Unsubscribe {
    return this.runtime.events.subscribe(runId, guarded(callback, this.runtime.logger));
  }

  subscribeToAll(callback: EventCallback): Unsubscribe {
    return this.runtime.events.subscribeAll(guarded(callback, this.runtime.logger));
  }

  /** This engine's runs that hold one of its places. */
  getActiveRunCount(): number {
    return this.runtime.engine.owned.filter(({ active, state }) => active && !state.ending).length;
  }

  /** This engine's runs that wait for a place, or for their delay to pass. */
  getQueuedRunCount(): number {
    return this.runtime.engine.owned.filter(({ state }) => state.status === 'queued').length;
  }

  getStorage(): StorageAdapter {
    return this.runtime.storage;
  }

  getEvents(): EventTransport {
    return this.runtime.events;
  }
}
