import { checkFlow } from '../../flow/check.ts';
import type { Flow } from '../../flow/definition.ts';
import type { Path } from '../../flow/json.ts';
import { catalogue } from '../../steps/catalogue.ts';
import { OUTPUT_CARD, type FlowSnapshot } from '../../workspace/flow-reader.ts';
import { runInputsOf } from '../../workspace/run-inputs.ts';

export interface CardProblem {
  /** Undefined for a problem of the flow as a whole. */
  card: string | undefined;
  /** From the top of the card's step. */
  path: Path;
  message: string;
  /** The message without the step's name. */
  brief: string;
}

/** Computes once for each state of a flow, however many cards ask. */
function perFlow<T>(compute: (snapshot: FlowSnapshot) => T): (snapshot: FlowSnapshot) => T {
  const known = new WeakMap<Flow, T>();
  return (snapshot) => {
    const value = known.get(snapshot.flow) ?? compute(snapshot);
    known.set(snapshot.flow, value);
    return value;
  };
}

export const problemsOf = perFlow(({ flow, steps }): CardProblem[] => {
  const keys = [...steps.keys()];
  return checkFlow(flow, catalogue).map(({ path: [top, index, ...path], message }) => {
    if (top !== 'steps')
      return {
        card: top === 'output' ? OUTPUT_CARD : undefined,
        path: [],
        message,
        brief: message,
      };
    const subject = `Step "${flow.steps[Number(index)]?.id ?? ''}"`;
    const rest = message.startsWith(subject) ? message.slice(subject.length) : message;
    return {
      card: keys[Number(index)],
      path,
      message,
      brief: rest.replace(/^: /, '').replace(/^ /, 'It '),
    };
  });
});

export const inputsOf = perFlow(({ flow }) => runInputsOf(flow, catalogue));
