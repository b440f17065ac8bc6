export type { FlowServiceOptions } from './binding.ts';
export type { ComponentHandler, ContextChanges, HandlerStatus, StepHandler } from './handlers.ts';
export * from './service.ts';
