import { isBlobId, type BlobId } from '../blobs/hash.ts';
import { checkFlow } from '../flow/check.ts';
import type { Flow } from '../flow/definition.ts';
import { messageOf } from '../flow/errors.ts';
import { isObject, mapValues, typeName, type Json, type JsonObject } from '../flow/json.ts';
import { InvalidFlowError } from '../flow/problems.ts';
import { readSubFlow } from '../flow/sub-flows.ts';
import { didYouMean } from '../flow/suggest.ts';
import type { Frame } from './frame.ts';
import type { Persistence } from './persistence.ts';
import type { Ports } from './ports.ts';
import { finalFailure, type Task } from './task.ts';

/** The sub-flows of one run. Each is checked, stored and loaded once, however often it is called. */
export class Versions {
  private readonly ids = new Map<string, Promise<BlobId>>();
  private readonly flows = new Map<BlobId, Promise<Flow>>();

  constructor(
    private readonly ports: Ports,
    private readonly persistence: Persistence,
  ) {}

  save(flow: Flow, callable: string[]): Promise<BlobId> {
    const { catalogue, blobs } = this.ports;
    const text = JSON.stringify(flow);
    let id = this.ids.get(text);
    if (!id) {
      const problems = checkFlow(flow, catalogue, callable);
      if (problems.length > 0) throw unfit(new InvalidFlowError(problems));
      id = this.persistence.insist(async () => (await blobs.putJson(flow)).id);
      this.ids.set(text, id);
    }
    return id;
  }

  load(id: BlobId): Promise<Flow> {
    const flow = this.flows.get(id) ?? (this.ports.blobs.json(id) as Promise<Flow>);
    this.flows.set(id, flow);
    return flow;
  }
}

export const unfit = (error: unknown) =>
  finalFailure('INVALID_INPUT', `Its flow cannot run. ${messageOf(error)}`);

/** The flows that a frame's steps may call by name, each with its holder. The innermost wins. */
function callableFrom(holder: Frame): Record<string, { value: Json; holder: Frame }> {
  const { home } = holder.setting;
  const held = mapValues(holder.flow.flows ?? {}, (value) => ({ value, holder }));
  return { ...(home && callableFrom(home)), ...held };
}

/**
 * The flow that a step was given as a flow, a name or a blob's id, and the flows that it may call.
 * Those are the ones in reach of its `home`, where it is written, whoever calls it.
 */
export async function findFlow({ frame, type, run }: Task, given: Json) {
  const callable = callableFrom(frame);
  const named =
    typeof given === 'string' && Object.hasOwn(callable, given) ? callable[given] : undefined;
  const home = named?.holder ?? frame;
  const flows: JsonObject = mapValues(callableFrom(home), ({ value }) => value);
  let value: unknown = given;
  if (named) {
    value = named.value;
  } else if (isBlobId(given)) {
    value = await run.ports.blobs.json(given);
  } else if (typeof given === 'string') {
    const hint =
      didYouMean(given, Object.keys(flows)) ||
      ' A name that is worked out during the run must be one of those in "flows".';
    throw finalFailure('INVALID_INPUT', `There is no flow called "${given}".${hint}`);
  }
  try {
    if (!isObject(value)) throw new Error(`It is ${typeName(value)}, not a flow.`);
    const isStandalone = !named && type.calls?.standalone;
    return { flow: readSubFlow(value, isStandalone ? undefined : home.flow), flows, home };
  } catch (error) {
    throw unfit(error);
  }
}
