import { inputSchemaOf, type FieldSchema } from '../../engine/fields.ts';
import type { Step } from '../../flow/definition.ts';
import { operationsOf } from '../../flow/graph.ts';
import type { Path } from '../../flow/json.ts';
import { secretsNeeded } from '../../flow/secret-needs.ts';
import { catalogue } from '../../steps/catalogue.ts';
import { linkedFlow, type LinkedFlow } from '../../workspace/calls.ts';
import type { FlowDocument } from '../../workspace/flow-document.ts';
import { flowProblems, type FlowProblem } from '../../workspace/flow-problems.ts';
import { OUTPUT_CARD } from '../../workspace/flow-reader.ts';
import { runInputsOf } from '../../workspace/run-inputs.ts';

export interface CardProblem extends FlowProblem {
  /** Undefined for a problem of the flow as a whole. */
  card: string | undefined;
  /** From the top of the card's step, or else of the flow. */
  path: Path;
  /** The message in the words of the form. */
  brief: string;
  /** The same for its card, where the section of the form must be named too. */
  onCard: string;
  /** The same for anywhere else, where its step must be named too. */
  full: string;
}

/** Computes once for each state of a flow and of those that it calls, however many cards ask. */
function perFlow<T>(compute: (document: FlowDocument) => T): (document: FlowDocument) => T {
  const known = new WeakMap<LinkedFlow, T>();
  return (document) => {
    const linked = linkedFlow(document);
    const value = known.get(linked) ?? compute(document);
    known.set(linked, value);
    return value;
  };
}

/** By a path's keys, without its row numbers. */
const LABELS = new Map(
  Object.entries({
    input: 'It',
    when: 'Only when',
    'retry.maxRetries': 'Retries',
    'retry.delay': 'First pause',
    'retry.backoff': 'Backoff',
    'retry.maxDelay': 'Longest pause',
    'retry.jitter': 'Jitter',
    timeout: 'Timeout',
    timezone: 'Time zone',
    concurrency: 'The limit',
    'status.every': 'The pause between checks',
    'status.done': 'A condition',
    'status.done.value': 'Value',
    'status.failed.value': 'Value',
    'status.absent.value': 'Value',
    'variants.conditions.value': 'Value',
  }),
);

/** The sections of a step's form whose fields have namesakes elsewhere in it. */
const SECTIONS = new Map<Path[number] | undefined, string>([
  ['status', 'Status check'],
  ['compensate', 'Compensation'],
  ['onError', 'Fallback'],
]);

function fieldAt(step: Step, path: Path): FieldSchema | undefined {
  const start = path.indexOf('input');
  const { operation } =
    operationsOf(step).find((each) => each.path.join() === path.slice(0, start).join()) ?? {};
  const type = catalogue.get(operation?.component ?? '');
  if (!type || start < 0 || start === path.length - 1) return undefined;
  return path
    .slice(start + 1)
    .reduce<FieldSchema | undefined>(
      (schema, key) => (typeof key === 'number' ? schema?.items : schema?.properties?.[key]),
      inputSchemaOf(type),
    );
}

/** Names a field as its form does: `Column in row 1`, where a file says `where[0].field`. */
function relabelled(sentence: string, path: Path, step?: Step): string {
  const title =
    (step && fieldAt(step, path)?.title) ??
    LABELS.get(path.filter((key) => typeof key === 'string').join('.'));
  const row = path.findLast((key) => typeof key === 'number');
  const label = title && `${title}${row === undefined ? '' : ` in row ${row + 1}`}`;
  return sentence.replace(/^"[^"]*"/, (name) => label ?? name);
}

const worded = (text: string) => ({ brief: text, onCard: text, full: text });

function ofStep(message: string, step: Step, path: Path) {
  const subject = `Step "${step.id}"`;
  if (!message.startsWith(subject)) return worded(message);
  const rest = message.slice(subject.length);
  if (!rest.startsWith(': ')) return { ...worded(`It${rest}`), full: message };
  const brief = relabelled(rest.slice(2), path, step);
  const isOwnForm = path[0] !== 'onError' || step.onError?.action === 'fallback';
  const section = isOwnForm ? SECTIONS.get(path[0]) : undefined;
  const onCard = section ? `${section}: ${brief}` : brief;
  return { brief, onCard, full: `${subject}: ${onCard}` };
}

export const problemsOf = perFlow((document): CardProblem[] => {
  const cards = [...document.snapshot.steps];
  return flowProblems(document).map((problem) => {
    const [top, index, ...path] = problem.path;
    const [card, step] = (top === 'steps' && cards[Number(index)]) || [];
    const { inside } = problem;
    const inner =
      inside && document.workspace.flow(inside.flow)?.snapshot.steps.get(inside.card ?? '');
    if (inner) {
      const brief = problem.message.replace(/(?<=: Step ".*?": )".*/s, (rest) =>
        relabelled(rest, inside.path, inner),
      );
      return { ...problem, card, path, ...worded(brief) };
    }
    if (step) return { ...problem, card, path, ...ofStep(problem.message, step, path) };
    const brief = relabelled(problem.message, problem.path);
    return { ...problem, card: top === 'output' ? OUTPUT_CARD : undefined, ...worded(brief) };
  });
});

/** The problems at or below a path, with their paths from there on. */
export function problemsAt(problems: CardProblem[], ...at: Path): CardProblem[] {
  return problems.flatMap((problem) =>
    at.every((key, depth) => problem.path[depth] === key)
      ? { ...problem, path: problem.path.slice(at.length) }
      : [],
  );
}

/** The same among the problems of the flow's own keys. */
export const flowProblemsAt = (problems: CardProblem[], ...at: Path) =>
  problemsAt(
    problems.filter(({ card }) => card === undefined),
    ...at,
  );

export const namesSecrets = perFlow(
  (document) => secretsNeeded(linkedFlow(document).flow, catalogue).length > 0,
);

export const inputsOf = perFlow((document) => runInputsOf(linkedFlow(document).flow, catalogue));
