export * from './handler-registry.ts';
export type * from './plan.ts';
export * from './planner.ts';
export * from './recipe-registry.ts';
export type * from './recipe.ts';
export * from './registries.ts';
export * from './runner.ts';
export * from './workflow.ts';
