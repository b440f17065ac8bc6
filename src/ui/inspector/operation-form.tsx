import type { Operation, Step } from '../../flow/definition.ts';
import { withKey, type JsonObject } from '../../flow/json.ts';
import { valueAt } from '../../flow/path.ts';
import { Select } from '../controls/select.tsx';
import { useFlow } from '../shell/context.ts';
import { Reach } from './control-props.ts';
import { InputFields, kindsOfStep, MoreOptions, type InputProps } from './input-fields.tsx';
import { ProblemLines } from './problem-lines.tsx';
import { problemsAt, type CardProblem } from './problems.ts';
import { Labelled } from './setting.tsx';

const NONE = 'none';

interface Props {
  card: string;
  part: 'status' | 'onError' | 'compensate';
  label: string;
  hint?: string;
  /** What to call having none. Without this, there must be one. */
  none?: string;
  /** Its other keys, when it is first chosen. */
  initial?: JsonObject;
  operation: Operation | undefined;
  /** Those of the whole step. */
  problems: CardProblem[];
}

/** A step inside a step: its kind is chosen, and then that kind's own form follows. */
export function OperationForm({
  card,
  part,
  label,
  hint,
  none,
  initial,
  operation,
  problems,
}: Props) {
  const flow = useFlow();
  const set = (change: (now: Step[typeof part]) => JsonObject | undefined) =>
    flow.updateStep(card, (step) => ({ ...step, [part]: change(step[part]) }));
  const choose = (component: string) =>
    set((now) =>
      component === NONE
        ? undefined
        : withKey(
            { ...(now ?? initial), component },
            'input',
            flow.catalogue.get(component)?.initial,
          ),
    );
  const input: InputProps | undefined = operation && {
    card,
    operation,
    at: [part],
    problems: problemsAt(problems, part, 'input'),
    onEdit: (gesture, change) =>
      flow.inGesture(`${card} ${part} ${gesture}`, () =>
        set((now) => withKey(now, 'input', change(valueAt(now, ['input'])))),
      ),
  };

  return (
    <>
      <Labelled label={label} hint={hint}>
        <Select
          label={label}
          value={
            operation
              ? (flow.catalogue.get(operation.component)?.name ?? operation.component)
              : NONE
          }
          options={[...(none ? [[NONE, none] as const] : []), ...kindsOfStep(part !== 'status')]}
          onChange={choose}
        />
        <ProblemLines problems={problemsAt(problems, part, 'component')} />
      </Labelled>
      {input && (
        <div className="subform" role="group" aria-label={`${label} form`}>
          <Reach value={part === 'onError' ? 'earlier steps' : 'its own step too'}>
            <InputFields {...input} />
            <MoreOptions {...input} />
          </Reach>
        </div>
      )}
    </>
  );
}
