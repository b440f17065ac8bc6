import { didYouMean } from '../../flow/suggest.ts';
import { WorkflowEngineError } from '../errors.ts';

export const invalidOption = (message: string) =>
  new WorkflowEngineError('INVALID_OPTION', message);

export function checkChoice(name: string, value: unknown, choices: readonly string[]): void {
  if (choices.includes(value as string)) return;
  const [given, known] = [String(value), [...new Set(choices)]];
  const hint = didYouMean(given, known);
  throw invalidOption(`"${name}" must be one of ${known.join(', ')}, but is "${given}".${hint}`);
}

/** The bounds of a page, which often come straight from a request. */
export function checkPage(options: { limit?: number; offset?: number }, usualLimit: number) {
  const { limit = usualLimit, offset = 0 } = options;
  for (const [name, value] of Object.entries({ limit, offset })) {
    if (value >= 0 && (Number.isInteger(value) || value === Infinity)) continue;
    const given = typeof value === 'number' ? value : JSON.stringify(value);
    throw invalidOption(`"${name}" must be a whole number of 0 or more, but is ${given}.`);
  }
  return { limit, offset };
}

/** One after another, so that a long list does not have all its blobs loading at once. */
export async function loadEach<T, R>(items: Iterable<T>, load: (item: T) => Promise<R>) {
  const loaded: R[] = [];
  for (const item of items) loaded.push(await load(item));
  return loaded;
}
