import type { BlobId } from '../../blobs/hash.ts';
import type { BlobStore } from '../../blobs/store.ts';
import type { FrameState } from '../../engine/frame-state.ts';
import type { Ending, Failure, StepId } from '../../engine/journal.ts';
import type { RunState } from '../../engine/run-state.ts';
import { resultOf } from '../../engine/step-state.ts';
import { load, type Stored } from '../../engine/stored.ts';
import type { Flow, Step } from '../../flow/definition.ts';
import { WorkflowCanceledError, WorkflowTimeoutError } from '../errors.ts';
import type { WorkflowError } from '../types.ts';
import { workflowKindOf } from '../workflows/format.ts';
import { flowError, isSkippedOnError, recordOf } from './failures.ts';

const FLOWS_KEPT = 64;

type Values = Record<string, unknown>;

/** The flow that a step is part of. */
export function versionAt(state: RunState, { frame }: Pick<StepId, 'frame'>): BlobId {
  const pass = state.subFrame(frame);
  return (pass && state.task(pass.parent)?.body?.version) ?? state.header.version;
}

/** Loads what a journal refers to. All that it gives is a copy, which a program may change. */
export class RunReader {
  private readonly flows = new Map<BlobId, { flow: Flow; steps: Map<string, Step> }>();

  constructor(private readonly blobs: BlobStore) {}

  async value(stored: Stored): Promise<unknown> {
    return 'value' in stored ? structuredClone(stored.value) : load(this.blobs, stored);
  }

  async given({ header }: RunState) {
    return (await this.value(header.given)) as { input: Values; variables: Values };
  }

  async flow(version: BlobId) {
    const known = this.flows.get(version);
    if (known) return known;
    const flow = (await this.blobs.json(version)) as Flow;
    const indexed = { flow, steps: new Map(flow.steps.map((step) => [step.id, step])) };
    if (this.flows.size >= FLOWS_KEPT) this.flows.clear();
    this.flows.set(version, indexed);
    return indexed;
  }

  async step(version: BlobId, id: string | undefined): Promise<Step | undefined> {
    return id === undefined ? undefined : (await this.flow(version)).steps.get(id);
  }

  /** By key. A step that was skipped, for whatever reason, has none. */
  async results(state: RunState): Promise<Values> {
    const results: [string, unknown][] = [];
    for (const key of [...state.steps.keys()]) {
      const result = await this.result(state, { step: key });
      if (result !== undefined) results.push([key, result]);
    }
    return Object.fromEntries(results);
  }

  async result(state: RunState, id: StepId): Promise<unknown> {
    const step = state.step(id);
    if (step?.recovered && isSkippedOnError(await this.step(versionAt(state, id), id.step))) return;
    const result = resultOf(step);
    return result && this.value(result);
  }

  /** A workflow's output is its results, which are not stored a second time. */
  async output({ ending, header }: RunState, results: Values): Promise<unknown> {
    if (ending?.status !== 'succeeded') return undefined;
    const { flow } = await this.flow(header.version);
    return workflowKindOf(flow) === undefined ? this.value(ending.output) : { ...results };
  }

  async runError(state: RunState, ending = state.ending): Promise<WorkflowError | undefined> {
    const { id, header } = state;
    if (ending?.status === 'cancelled') return recordOf(new WorkflowCanceledError(id));
    const failure = failureIn(ending);
    if (failure?.code === 'RUN_TIMEOUT' && header.timeout !== undefined) {
      return recordOf(new WorkflowTimeoutError(id, header.timeout));
    }
    return failure && this.frameError(state, header.version, failure);
  }

  async frameError({ steps }: FrameState, version: BlobId, failure: Failure) {
    const attempt = steps.get(failure.step ?? '')?.main?.attempts;
    return flowError(failure, await this.step(version, failure.step), attempt);
  }
}

const failureIn = (ending?: Ending) => (ending?.status === 'failed' ? ending.error : undefined);
