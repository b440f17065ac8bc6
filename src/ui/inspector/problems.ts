import { inputSchemaOf, type FieldSchema } from '../../engine/fields.ts';
import { checkFlow } from '../../flow/check.ts';
import type { Flow, Step } from '../../flow/definition.ts';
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
  /** The message in the words of the step's own form. */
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

const LABELS = new Map([
  ['input', 'It'],
  ['when', 'Only when'],
  ['retry.maxRetries', 'Retries'],
  ['retry.delay', 'First pause'],
  ['timeout', 'Timeout'],
]);

/** Names a field as its form does: `Column in row 1`, where a file says `where[0].field`. */
function labelOf(step: Step, [part, ...path]: Path): string | undefined {
  const type = catalogue.get(step.component);
  if (!type || part !== 'input' || path.length === 0) return LABELS.get([part, ...path].join('.'));
  const field = path.reduce<FieldSchema | undefined>(
    (schema, key) => (typeof key === 'number' ? schema?.items : schema?.properties?.[key]),
    inputSchemaOf(type),
  );
  const row = path.find((key) => typeof key === 'number');
  return field?.title && `${field.title}${row === undefined ? '' : ` in row ${row + 1}`}`;
}

function briefly(message: string, step: Step, path: Path): string {
  const subject = `Step "${step.id}"`;
  if (!message.startsWith(subject)) return message;
  const rest = message.slice(subject.length);
  if (!rest.startsWith(': ')) return `It${rest}`;
  return rest.slice(2).replace(/^"[^"]*"/, (name) => labelOf(step, path) ?? name);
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
    const step = flow.steps[Number(index)];
    return {
      card: keys[Number(index)],
      path,
      message,
      brief: step ? briefly(message, step, path) : message,
    };
  });
});

export const inputsOf = perFlow(({ flow }) => runInputsOf(flow, catalogue));
