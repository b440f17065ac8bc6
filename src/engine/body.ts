import type { Flow } from '../flow/definition.ts';
import { LOOP_INDEX } from '../flow/inputs.ts';
import type { Json, JsonObject } from '../flow/json.ts';
import type { SubFrameState } from './frame-state.ts';
import { Frame, type FrameSetting } from './frame.ts';
import { complete, type Offered } from './given.ts';
import type { Body } from './journal.ts';
import { load } from './stored.ts';

type Surroundings = Pick<FrameSetting, 'stopped' | 'halted' | 'precedent' | 'onFailure'>;

export interface LoadedBody {
  flow: Flow;
  offer(index: number, input: Json): Offered;
  frameOf(pass: SubFrameState, surroundings: Surroundings): Promise<Frame>;
}

/** Makes passes through a task's sub-flow from the journal alone, so compensation can too. */
export async function loadBody(outer: Frame, body: Body): Promise<LoadedBody> {
  const { run } = outer;
  const { blobs } = run.ports;
  const flow = await run.versions.load(body.version);
  const own = body.variables ? ((await load(blobs, body.variables)) as JsonObject) : {};
  let home = outer;
  for (let up = body.up ?? 0; up > 0; up--) home = home.setting.outer ?? home;
  const offer = (index: number, input: Json): Offered => ({
    input,
    inherited: outer.given.variables,
    variables: body.loop ? { ...own, [LOOP_INDEX]: index } : own,
  });

  return {
    flow,
    offer,
    async frameOf(state, surroundings) {
      const variant = state.variant?.name;
      const input = state.input ? await load(blobs, state.input) : null;
      const { given } = complete(flow, { ...offer(state.index, input), variant });
      return new Frame(run, {
        id: state.id,
        state,
        flow,
        given,
        variant,
        outer,
        home,
        ...surroundings,
      });
    },
  };
}
