export { MemoryEventTransport } from './memory-transport.ts';
export type * from './types.ts';
