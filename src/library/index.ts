// All that is the same in Node and in a browser. Their own index files add the rest.
export { StepFailure, type StepFailureOptions } from '../engine/outcomes.ts';
export type { OpenStep, Question, QuestionAnswer, StepDecision } from './decisions.ts';
export {
  RunNotFoundError,
  StepError,
  StepTimeoutError,
  WaitForRunTimeoutError,
  WorkflowAlreadyRegisteredError,
  WorkflowCanceledError,
  WorkflowEngineError,
  WorkflowNotFoundError,
  WorkflowTimeoutError,
} from './errors.ts';
export * from './events/index.ts';
export type { FileContent, Files, StoredFile } from './files.ts';
export type { CaseFailure, CaseResult } from './flow-tests.ts';
export { generateId } from './id.ts';
export type { ListItemsOptions, LoopItem } from './inspection.ts';
export { ConsoleLogger, createScopedLogger, SilentLogger, type LogLevel } from './logger.ts';
export type * from './options.ts';
export * from './planning/index.ts';
export * from './retry.ts';
export type { Schema, StandardSchema } from './schema.ts';
export type { SecretDefinition, SecretsOption } from './secrets.ts';
export * from './services/index.ts';
export type { StepTypeContext, StepTypeDefinition } from './step-types.ts';
export type * from './types.ts';
