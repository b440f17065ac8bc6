import { X } from 'lucide-react';
import type { Step } from '../../flow/definition.ts';
import { dependenciesOf } from '../../flow/graph.ts';
import { Select } from '../controls/select.tsx';
import { IconButton } from '../controls/icon-button.tsx';
import { useFlow, useSnapshot } from '../shell/context.ts';
import { Fold } from './fold.tsx';
import { possibleSources } from '../../workspace/wiring.ts';

/** The step's `after`: the dashed wires, which set the order and carry no data. */
export function WaitsFor({ card, step }: { card: string; step: Step }) {
  const flow = useFlow();
  const { steps } = useSnapshot((snapshot) => snapshot.flow);
  const wired = dependenciesOf(step);
  const others = possibleSources(step, steps).filter(({ id }) => !wired.includes(id));
  const change = (next: (after: string[]) => string[]) =>
    flow.updateStep(card, (now) => ({ ...now, after: next(now.after ?? []) }));
  if (!step.after && others.length === 0) return null;

  return (
    <Fold title="Also waits for" startOpen={step.after !== undefined}>
      <div className="field">
        {step.after?.map((id) => (
          <div className="list-row chip" key={id}>
            <span className="truncate spacer">{id}</span>
            <IconButton
              icon={X}
              label="Stop waiting"
              subject={id}
              onClick={() => change((after) => after.filter((each) => each !== id))}
            />
          </div>
        ))}
        {others.length > 0 && (
          <Select
            label="Step to wait for"
            value=""
            options={others.map(({ id }) => [id, id])}
            onChange={(id) => change((after) => [...after, id])}
          />
        )}
      </div>
    </Fold>
  );
}
