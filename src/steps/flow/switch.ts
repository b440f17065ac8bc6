import { z } from 'zod';
import { defineStep } from '../../engine/step-type.ts';
import { conditionOn, conditionSchema } from '../../flow/conditions.ts';
import { isObject, type JsonObject } from '../../flow/json.ts';
import { textOf } from '../card-text.ts';
import { anyValue } from './inputs.ts';

const OTHERWISE = 'otherwise';

const name = z
  .string()
  .min(1, 'is not filled in')
  .refine(
    (text) => text !== 'branch' && text !== OTHERWISE,
    'is a word that the result uses. Choose another',
  )
  .meta({
    title: 'Branch',
    description: 'Its name. Several cases may lead to one branch.',
    identifies: true,
  });

function branchesOf({ cases }: JsonObject): string[] {
  const names = (Array.isArray(cases) ? cases : []).map((row) =>
    isObject(row) ? textOf(row.name) : '',
  );
  return [...new Set([...names.filter(Boolean), OTHERWISE])];
}

export const switchStep = defineStep({
  name: '/flow/switch',
  title: 'Switch',
  description:
    'Chooses the branch of the first case that a value meets, or `otherwise` if it meets none. Steps on the other branches are skipped.',
  family: 'Logic',
  input: z.strictObject({
    value: anyValue.meta({
      title: 'Value',
      description: 'What the cases look at.',
      wired: 'value',
    }),
    cases: z
      .array(conditionOn({ name, field: conditionSchema.shape.field }))
      .min(1)
      .meta({
        title: 'Cases',
        description:
          'Each names its branch, and tests the value or a field of it. They are tried in their order.',
        ordered: true,
      }),
  }),
  output: z.unknown().meta({
    description:
      '`branch` with the chosen name, and for each branch, `otherwise` too, true or false. A step joins a branch with `when: { $step: ID, path: BRANCH }`.',
    verdict: true,
  }),
  initial: { cases: [{ name: 'first', operator: 'eq', value: '' }] },
  wire: 'value',
  branches: branchesOf,
  describe: ({ value }) => textOf(value) && `on ${textOf(value)}`,

  async run({ value, cases }, context) {
    const { firstUnmet, sandboxedMatcher } = await import('../../engine/conditions.ts');
    let branch = OTHERWISE;
    for (const each of cases) {
      if (await firstUnmet([each], value, sandboxedMatcher(context))) continue;
      branch = each.name;
      break;
    }
    const names = [...cases.map((each) => each.name), OTHERWISE];
    return { branch, ...Object.fromEntries(names.map((each) => [each, each === branch])) };
  },
});
