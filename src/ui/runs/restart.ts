import { loadRun, readLineage } from '../../engine/reading.ts';
import type { RunState } from '../../engine/run-state.ts';
import { mapValues } from '../../flow/json.ts';
import type { FlowDocument } from '../../workspace/flow-document.ts';
import { blobs, runClient } from '../device.ts';
import { inputsOf } from '../inspector/problems.ts';
import { givenTo } from './given.ts';
import { planRestart, type Restart } from './restart-plan.ts';
import { corrected, correctionsOf, type Correction } from './restart-values.ts';
import { asInRun, isOnCanvas } from './runs.ts';
import { asItIs, isReady, launch } from './start-run.ts';

/**
 * Works out a run that goes on from one that has ended: what it will do, and how to start just that.
 * It takes the flow as it is now, unless the earlier run is of a flow that is not the open one.
 */
export async function prepareRestart(
  edited: FlowDocument,
  state: RunState,
  { step: from, failedItems }: Pick<Restart, 'step' | 'failedItems'>,
) {
  const current = isOnCanvas(state) ? { ...asItIs(edited), ...asInRun(edited, state) } : undefined;
  const inputs = current ? inputsOf(edited) : [];
  const { flow: before, given: earlier } = await loadRun(blobs, state);
  const { flow = before, renamed = new Map<string, string>() } = current ?? {};
  const inRun = (id: string) => renamed.get(id) ?? id;
  const step = from === undefined ? undefined : inRun(from);
  const lineage = [state, ...(await readLineage(runClient.journal, state))];
  const plan = planRestart({ lineage, before, flow, step, failedItems });

  const keptIds = new Set(plan.kept);
  const kept = [...before.steps, ...flow.steps].filter(({ id }) => keptIds.has(id));
  const variant = flow.variants?.find(({ name }) => name === state.header.variant?.name)?.name;
  const device = await givenTo(edited.key);
  const corrections = correctionsOf({ flow, inputs, earlier, variant, device, kept });

  async function start(taken: Correction[]) {
    if (current && !isReady(edited)) return;
    const version = current && {
      flow,
      flowKey: current.flowKey,
      flowKeys: current.flowKeys,
      metadata: { stepIds: mapValues(current.metadata.stepIds, inRun) },
    };
    const values = corrected(earlier, taken);
    await launch((id) =>
      Promise.resolve({ id, ...version, ...values, from: { run: state.id, step, failedItems } }),
    );
  }

  /** Its values came from its parent. Those on this device are only for trying its flow alone. */
  const isChild = lineage.some(({ header }) => header.parent);
  return { plan, renamed, inputs, corrections, variant, isChild, start };
}
