import { loadRun, readLineage } from '../../engine/reading.ts';
import type { RunState } from '../../engine/run-state.ts';
import { load } from '../../engine/stored.ts';
import { isObject, type Json } from '../../flow/json.ts';
import type { FlowDocument } from '../../workspace/flow-document.ts';
import { givenValues } from '../../workspace/run-inputs.ts';
import { blobs, runClient } from '../device.ts';
import { inputsOf } from '../inspector/problems.ts';
import { givenTo } from './given.ts';
import { planRestart } from './restart-plan.ts';
import { idInRun, isOnCanvas } from './runs.ts';
import { asItIs, isReady, launch } from './start-run.ts';

/**
 * Works out a run that goes on from one that has ended: what it will do, and how to start just that.
 * It takes the flow as it is now, unless the earlier run is of a flow that is not the open one.
 */
export async function prepareRestart(edited: FlowDocument, state: RunState, step?: string) {
  const current = isOnCanvas(state) ? asItIs(edited) : undefined;
  const inputs = current ? inputsOf(edited) : [];
  const formerIds = new Map<string, string>();
  for (const [card, { id }] of edited.snapshot.steps) {
    const former = idInRun(state, card, id) ?? id;
    if (former !== id) formerIds.set(id, former);
  }
  const { flow: before, given } = await loadRun(blobs, state);
  const lineage = [state, ...(await readLineage(runClient.journal, state))];
  const plan = planRestart({ lineage, before, flow: current?.flow ?? before, formerIds, step });

  async function request(id: string) {
    const results: [string, Json][] = [];
    for (const [name, stored] of plan.carried) results.push([name, await load(blobs, stored)]);
    // Kept results were made from the earlier input, so this device only adds what that lacks.
    const added = givenValues(inputs, await givenTo(edited.key));
    return {
      id,
      ...current,
      input:
        isObject(given.input) && isObject(added.input)
          ? { ...added.input, ...given.input }
          : given.input,
      variables: { ...added.variables, ...given.variables },
      from: { run: state.id, step, results: Object.fromEntries(results) },
    };
  }

  const start = async () => {
    if (!current || isReady(edited)) await launch(request);
  };
  return { plan, start };
}
