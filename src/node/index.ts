// 'millrace' in Node.
import type { WorkflowEngineConfig } from '../library/options.ts';
import { PortableWorkflowEngine } from '../library/workflow-engine.ts';
import { nodePlatform } from './platform.ts';

export * from '../library/index.ts';
export * from './storage.ts';

/** Runs workflows and flow files durably. docs/library.md is its manual. */
export class WorkflowEngine extends PortableWorkflowEngine {
  constructor(config: WorkflowEngineConfig = {}) {
    super(config, nodePlatform());
  }
}
