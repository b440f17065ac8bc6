import { MemoryStepHandlerRegistry } from './handler-registry.ts';
import { MemoryRecipeRegistry } from './recipe-registry.ts';

/** What `createRegistry` gives. */
export interface CombinedRegistry {
  recipes: MemoryRecipeRegistry;
  handlers: MemoryStepHandlerRegistry;
}

/** An empty registry of each sort. */
export function createRegistry(): CombinedRegistry {
  return { recipes: new MemoryRecipeRegistry(), handlers: new MemoryStepHandlerRegistry() };
}
