import fc from 'fast-check';
import { onTestFinished } from 'vitest';
import { LIMITS } from '../limits.ts';

/** Sets limits for the rest of the test. */
export function limit(limits: Partial<typeof LIMITS>) {
  const usual = { ...LIMITS };
  Object.assign(LIMITS, limits);
  onTestFinished(() => void Object.assign(LIMITS, usual));
}

/** Cells that are easily mixed up. */
export const keyCell = fc.constantFrom(
  ...[7, '7', '007', '7.0', 1.5, '1,5', 8, 9, 10, true, 'TRUE', 'true'],
  ...[null, '', 'a', ' A', 'b', 'c', [7], '[7]', { k: 1 }],
);

/** Tables that are never without columns, with each row's place under `id`. */
export const tableOf = (cells, id = 'id') =>
  fc
    .array(fc.record(cells, { noNullPrototype: true }), {
      minLength: 1,
      maxLength: 30,
      size: 'max',
    })
    .map((rows) => rows.map((row, at) => ({ ...row, [id]: at })));

/** From spilling after every other row, through spilling by size, to holding everything. */
const memory = fc.constantFrom(
  { heldRows: 2, heldCharacters: 1e6, spillWays: 2 },
  { heldRows: 5, heldCharacters: 1e6, spillWays: 3 },
  { heldRows: 100, heldCharacters: 150, spillWays: 4 },
  { heldRows: 100, heldCharacters: 1e6, spillWays: 16 },
);

/** Checks a property under each of those. `SEED` and `RUNS` set up a longer campaign. */
export async function underAnyMemory(cases, check) {
  limit({});
  await fc.assert(
    fc.asyncProperty(memory, fc.record(cases), (limits, example) => {
      Object.assign(LIMITS, limits);
      return check(example);
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 40) },
  );
}
