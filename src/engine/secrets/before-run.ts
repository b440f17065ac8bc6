import type { Flow } from '../../flow/definition.ts';
import { secretsNeeded, type Foreseen } from '../../flow/secret-needs.ts';
import { refusal } from '../given.ts';
import type { Ports } from '../ports.ts';
import type { RunState } from '../run-state.ts';
import { resultOf } from '../step-state.ts';
import { obstaclesTo } from './store.ts';

/** Throws an `InvalidFlowError` that says what to do about each secret that the flow cannot use. */
export async function insistOnSecrets(flow: Flow, known: Foreseen, { catalogue, secrets }: Ports) {
  const obstacles = await obstaclesTo(secretsNeeded(flow, catalogue, known), secrets);
  if (obstacles.length > 0) throw refusal(...obstacles);
}

/** For a process that takes up a run, and would fail it for want of what the last one had. */
export function insistOnSecretsLeft(state: RunState, flow: Flow, ports: Ports): Promise<void> {
  const steps = flow.steps.filter(({ id, compensate }) => {
    const step = state.steps.get(id);
    return step?.skipped === undefined && (!resultOf(step) || compensate !== undefined);
  });
  return insistOnSecrets({ ...flow, steps }, { variant: state.header.variant?.name }, ports);
}
