import type { Json, Path } from './json.ts';
import { sentence, type Issue } from './issues.ts';
import { valueAt } from './path.ts';

/** A reason why a flow cannot run. */
export interface Problem {
  /** From the top of the flow. */
  path: Path;
  /** A whole sentence that names the step. */
  message: string;
  /** In the flow file, counted from 1. */
  line?: number;
}

export class InvalidFlowError extends Error {
  override name = 'InvalidFlowError';

  constructor(readonly problems: Problem[]) {
    super(problems.map(formatProblem).join('\n'));
  }
}

export function formatProblem({ line, message }: Problem): string {
  return line === undefined ? message : `Line ${line}: ${message}`;
}

/** Words an issue anywhere in a flow, naming the step that it is in. */
export function problemFrom({ path, complaint }: Omit<Issue, 'code'>, flow: unknown): Problem {
  const [top, index, ...inStep] = path;
  if (top !== 'steps' || typeof index !== 'number') {
    return { path, message: sentence(path, complaint, 'The flow') };
  }
  const id = valueAt(flow as Json, ['steps', index, 'id']);
  const step = typeof id === 'string' && id !== '' ? `Step "${id}"` : `Step ${index + 1}`;
  const field = inStep[0] === 'input' && inStep.length > 1 ? inStep.slice(1) : inStep;
  const message = sentence(field, complaint, step);
  return { path, message: field.length > 0 ? `${step}: ${message}` : message };
}
