import { catalogueOf, type StepType } from '../../engine/step-type.ts';
import { checkFlow } from '../../flow/check.ts';
import type { Flow } from '../../flow/definition.ts';
import { readFlowFile } from '../../flow/file.ts';
import { InvalidFlowError } from '../../flow/problems.ts';
import { missingFlows } from '../../flow/sub-flows.ts';
import { catalogue as builtIn } from '../../steps/catalogue.ts';
import {
  WorkflowAlreadyRegisteredError,
  WorkflowEngineError,
  WorkflowNotFoundError,
} from '../errors.ts';
import type { FlowSource, RegisterFlowOptions } from '../options.ts';
import type { AnyStep, MixedWorkflowDefinition, WorkflowStep } from '../types.ts';
import { checkDefinition, isComponentStep } from './check-definition.ts';
import { asComponentStep, asJson, compile } from './compile.ts';
import type { Editable } from './edit.ts';

/** A workflow or a flow file. It never changes: an edit makes another. */
export interface Registered extends Editable {
  definition: MixedWorkflowDefinition;
  functions: ReadonlyMap<string, WorkflowStep>;
  folder?: string;
}

/** All that was registered at one moment, by kind. */
export type Snapshot = ReadonlyMap<string, Registered>;

export function registered(snapshot: Snapshot, kind: string): Registered {
  const found = snapshot.get(kind);
  if (!found) throw new WorkflowNotFoundError(kind);
  return found;
}

/** An engine's workflows, flows and step types. */
export class Registry {
  readonly catalogue: Map<string, StepType>;
  private readonly entries = new Map<string, Registered>();
  private frozen: Snapshot | undefined;

  constructor(ownTypes: StepType[]) {
    this.catalogue = new Map([...builtIn, ...catalogueOf(ownTypes)]);
  }

  /** Later changes do not show in it. */
  get snapshot(): Snapshot {
    return (this.frozen ??= new Map(this.entries));
  }

  addType(type: StepType): void {
    if (this.catalogue.has(type.name)) {
      const message = `There is a step type "${type.name}" already. Choose another name.`;
      throw new WorkflowEngineError('INVALID_STEP_TYPE', message);
    }
    this.catalogue.set(type.name, type);
  }

  addWorkflow(definition: MixedWorkflowDefinition): void {
    const { kind } = Object(definition) as { kind?: string };
    this.add(checked(kind, () => this.build(definition)));
  }

  addFlow(source: FlowSource, options: RegisterFlowOptions): string {
    const flow = checked(options.kind, () => this.read(source));
    const kind = options.kind ?? flow.name;
    if (!kind) {
      const message = 'This flow has no name. Give it one, or pass { kind } to registerFlow.';
      throw new WorkflowEngineError('INVALID_WORKFLOW', message);
    }
    const { name = kind, description } = flow;
    const steps = flow.steps.map(asComponentStep);
    const definition = { kind, name, description, steps };
    const { folder } = options;
    this.add({ definition, steps, flow, folder, isChain: false, functions: new Map() });
    return kind;
  }

  /** Nothing changes unless the result can run. */
  edit(kind: string, change: (target: Editable) => AnyStep[]): void {
    const old = registered(this.entries, kind);
    const file = old.isChain ? undefined : old.flow;
    const edited = checked(kind, () => this.build({ ...old.definition, steps: change(old) }, file));
    this.entries.set(kind, { ...edited, folder: old.folder });
    this.frozen = undefined;
  }

  remove(kind: string): boolean {
    this.frozen = undefined;
    return this.entries.delete(kind);
  }

  private add(entry: Registered): void {
    const { kind } = entry.definition;
    if (this.entries.has(kind)) throw new WorkflowAlreadyRegisteredError(kind);
    this.entries.set(kind, entry);
    this.frozen = undefined;
  }

  /** The flows that it calls may be registered later, so their names are checked at each start. */
  private readonly callable = (flow: Flow) => missingFlows(flow, this.catalogue);

  private build(definition: MixedWorkflowDefinition, file?: Flow): Registered {
    checkDefinition(definition);
    const flow = compile(definition, file);
    const problems = checkFlow(flow, this.catalogue, this.callable(flow));
    if (problems.length > 0) throw new InvalidFlowError(problems);
    const steps = [...definition.steps];
    const functions = steps.flatMap((step) => (isComponentStep(step) ? [] : [step]));
    const byKey = new Map(functions.map((step) => [step.key, step]));
    return { definition, steps, flow, isChain: !file, functions: byKey };
  }

  private read(source: FlowSource): Flow {
    const isFile = typeof source === 'string' || source instanceof Uint8Array;
    const content = isFile ? source : JSON.stringify(asJson(source));
    const bytes = typeof content === 'object' ? content : new TextEncoder().encode(content);
    try {
      const { flow, problems } = readFlowFile(bytes, this.catalogue, this.callable);
      if (problems.length > 0) throw new InvalidFlowError(problems);
      return flow;
    } catch (error) {
      if (isFile || !(error instanceof InvalidFlowError)) throw error;
      // An object has no lines.
      throw new InvalidFlowError(error.problems.map(({ line, ...problem }) => problem));
    }
  }
}

function checked<T>(kind: string | undefined, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InvalidFlowError ? invalidWorkflow(kind, error) : error;
  }
}

export function invalidWorkflow(kind: string | undefined, { message, problems }: InvalidFlowError) {
  const subject = kind ? `Workflow "${kind}"` : 'The workflow';
  const details = { kind, problems };
  return new WorkflowEngineError(
    'INVALID_WORKFLOW',
    `${subject} is not valid.\n${message}`,
    details,
  );
}
