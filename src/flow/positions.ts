import { z } from 'zod';
import type { Flow } from './definition.ts';
import { isObject, withoutUndefined, type JsonObject } from './json.ts';

export const pointSchema = z.tuple([z.number(), z.number()]);
export type Point = z.infer<typeof pointSchema>;

const positionsSchema = z.object({
  input: pointSchema.optional(),
  output: pointSchema.optional(),
  steps: z.record(z.string(), pointSchema).default({}),
});

/** Where cards stand on the canvas. A file keeps this in `metadata.canvas`; a run never sees it. */
export type Positions = z.output<typeof positionsSchema>;

export function splitPositions(flow: Flow): { flow: Flow; positions: Positions } {
  const { canvas, ...rest } = flow.metadata ?? {};
  const positions = isObject(canvas) ? positionsSchema.safeParse(canvas).data : undefined;
  if (!positions) return { flow, positions: { steps: {} } };
  const metadata = Object.keys(rest).length > 0 ? rest : undefined;
  return { flow: withoutUndefined({ ...flow, metadata }), positions };
}

export function withPositions(flow: Flow, positions: Positions): Flow {
  const canvas = withoutUndefined(positions) as JsonObject;
  return { ...flow, metadata: { ...flow.metadata, canvas } };
}
