import { create } from 'zustand';
import type { Session } from '../../browser/session.ts';
import { callsTo, type Call } from '../../workspace/calls.ts';
import { useLinked } from '../shell/context.ts';
import { goTo } from '../shell/navigation.ts';

interface Trail {
  /** The last way that was taken from a caller into the flow that it calls. */
  from?: string;
  to?: string;
  /** The fields of what that caller gives, as far as they could be known there. */
  fields: string[];
  /** The card to select once its flow is open. */
  arrival?: { flow: string; card: string };
}

export const useTrail = create<Trail>(() => ({ fields: [] }));

export function openFlow({ id }: Session, flow: string, card?: string): void {
  useTrail.setState({ arrival: card === undefined ? undefined : { flow, card } });
  goTo(id, flow);
}

/** The cards to select in a flow that has just been opened. */
export function arriveAt(flow: string): string[] {
  const { arrival } = useTrail.getState();
  useTrail.setState({ arrival: undefined });
  return arrival?.flow === flow ? [arrival.card] : [];
}

/** The steps that call the open flow. Those of the flow that the user came from are first. */
export function useCalls(): Call[] {
  const from = useTrail((trail) => trail.from);
  // As text, so that edits which change none of them render nothing.
  const calls = JSON.parse(useLinked((flow) => JSON.stringify(callsTo(flow)))) as Call[];
  return calls.sort((a, b) => Number(b.flow === from) - Number(a.flow === from));
}
