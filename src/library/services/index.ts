export type { FlowServiceOptions } from './binding.ts';
export type {
  ComponentHandler,
  ContextChanges,
  Eventually,
  HandlerStatus,
  StepHandler,
} from './handlers.ts';
export * from './service.ts';
