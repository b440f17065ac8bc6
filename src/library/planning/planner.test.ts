import { describe, expect, it } from 'vitest';
import { plannerOf, recipe, step, when } from './testing/recipes.ts';

const large = when('rows', 'gt', 1000);

describe('selection', () => {
  const { planner } = plannerOf([
    recipe('default', { priority: 99 }),
    recipe('bulk', { conditions: [large] }),
    recipe('batched', { conditions: [large], priority: 1 }),
    recipe('rush', { conditions: [large, when('urgent', 'eq', true)] }),
  ]);

  it.each([
    [{ rows: 1 }, {}, 'default', 10],
    [{ rows: 2000 }, {}, 'batched', 60],
    [{ rows: 2000, urgent: true }, {}, 'rush', 70],
    [{ rows: 1 }, { preferredVariant: 'bulk' }, 'bulk', 90],
    [{ rows: 1 }, { preferredVariant: 'bulk', forceRecipeId: 'rush' }, 'rush', 100],
  ])('for %j and the hints %j takes %s', async (input, hints, id, score) => {
    expect(await planner.selectRecipe('report', input, { hints })).toMatchObject({
      recipe: { id },
      score,
    });
  });

  it('says why it took that recipe, and why not each of the others', async () => {
    const hints = { preferredVariant: 'slow', skipSteps: ['send'] };
    const { reasoning } = await planner.plan('report', { rows: 2000 }, { hints });
    expect(reasoning.split(/(?<=\.) /)).toEqual([
      'The recipe "batched" was chosen because rows is greater than 1000.',
      '"bulk" also fits, but has a lower priority.',
      '"default" also fits, but has fewer conditions.',
      'The variant "slow" was preferred, but there is none.',
      '"rush" needs that urgent is true, but it is empty.',
      'The plan follows "The batched report" in 1 step.',
      'The step "send" is left out, as a hint asked.',
    ]);
  });

  it('falls back on the default when none fits', async () => {
    const conditions = [large];
    const { planner } = plannerOf([recipe('a', { conditions }), recipe('default', { conditions })]);
    expect((await planner.selectRecipe('report', {})).reason).toMatch(
      /^The recipe "default" was chosen because none fits/,
    );
  });

  it('rejects a kind that has no recipes', async () => {
    await expect(planner.plan('reprot', {})).rejects.toMatchObject({
      code: 'RECIPE_NOT_FOUND',
      message: 'No recipes are registered for "reprot". Did you mean "report"?',
    });
  });
});

describe('a plan', () => {
  const steps = [
    step('load', { config: { a: 1, b: 1 }, timeout: 5000, maxRetries: 0 }),
    step('check', { skipCondition: 'input.trusted', timeout: 90_000 }),
    step('send'),
  ];
  const source = recipe('default', { steps, defaults: { maxRetries: 4 } });
  const untouched = structuredClone(source);
  const { planner } = plannerOf([source]);

  it('follows the hints, and leaves its recipe as it was', async () => {
    const hints = {
      skipSteps: ['send', 'check', 'absent'],
      includeSteps: ['check'],
      additionalConfig: { b: 2 },
    };
    const plan = await planner.plan('report', {}, { hints, constraints: { maxDuration: 10 } });
    expect(plan).toMatchObject({ recipeId: 'default', createdAt: expect.any(Date) });
    expect(
      plan.steps.map(({ key, config, skipCondition }) => [key, config, skipCondition]),
    ).toEqual([
      ['load', { a: 1, b: 2 }, undefined],
      ['check', { b: 2 }, undefined],
    ]);
    expect(plan.modifications.map(({ type, stepKey }) => [type, stepKey])).toEqual([
      ['remove_step', 'send'],
      ['modify_step', 'check'],
      ['modify_step', undefined],
      ['set_default', undefined],
    ]);
    expect(source).toEqual(untouched);
  });

  it.each([
    [{ priority: 'quality' }, [5000, 90_000, undefined], [0, undefined, undefined], undefined],
    [{ priority: 'speed' }, [5000, 30_000, 30_000], [0, 1, 1], undefined],
    [{ priority: 'cost' }, [5000, 90_000, undefined], [0, 0, 0], undefined],
    [{ maxDuration: 60_000, priority: 'speed' }, [5000, 20_000, 20_000], [0, 1, 1], 60_000],
  ])('keeps to %j', async (constraints, timeouts, retries, limit) => {
    const { steps, defaults } = await planner.plan('report', {}, { constraints });
    expect(steps.map(({ timeout }) => timeout)).toEqual(timeouts);
    expect(steps.map(({ maxRetries }) => maxRetries)).toEqual(retries);
    expect(defaults.timeout).toBe(limit);
  });

  it('is refused for a duration below zero', async () => {
    await expect(planner.plan('report', {}, { constraints: { maxDuration: -1 } })).rejects.toThrow(
      'maxDuration must be',
    );
  });

  it('has an estimate, and says when that is over a limit', async () => {
    const { planner } = plannerOf([source], { resourceEstimates: { tokensPerStep: 10 } });
    const plan = await planner.plan(
      'report',
      {},
      { constraints: { maxApiCalls: 2, maxTokens: 30 } },
    );
    expect(plan.resourceEstimate).toEqual({ apiCalls: 3, tokens: 30, duration: 6000 });
    expect(plan.reasoning).toMatch(/It may need 3 API calls, which is over the limit of 2\.$/);
    const childWorkflows = [{ kind: 'mail', input: {} }];
    expect(planner.estimateResources({ ...plan, childWorkflows }).apiCalls).toBe(8);
  });
});

describe('validation', () => {
  it('looks handlers up only when it is told to', async () => {
    for (const validateHandlers of [false, true]) {
      const { planner, handlers } = plannerOf([recipe('default')], { validateHandlers });
      for (const id of ['load', 'sent']) handlers.register({ id, handler: async () => id });
      const errors = ['Step "send" names the unknown handler "send". Did you mean "sent"?'];
      expect(planner.validatePlan(await planner.plan('report', {}))).toEqual(
        validateHandlers
          ? { valid: false, errors, warnings: [] }
          : { valid: true, errors: [], warnings: [] },
      );
    }
  });

  it('lists every fault', () => {
    const { planner } = plannerOf([]);
    const steps = [
      step('a', { skipCondition: 'results.b.done' }),
      step('a', { name: '' }),
      step('', { name: 'No key' }),
    ];
    expect(planner.validatePlan({ steps, childWorkflows: [{ afterStep: 'z' }] })).toEqual({
      valid: false,
      errors: [
        'Two steps have the key "a". Give each its own.',
        'Step 3 has no key.',
        'Step 3 has no handlerRef.',
        'Child workflow 1 has no kind.',
        'Child workflow 1 follows "z". The plan has no such step.',
      ],
      warnings: [
        'Step "a" is never skipped, since no step before it has the key "b".',
        'Step "a" has no name.',
      ],
    });
    expect(planner.validatePlan({ steps: [] }).errors).toEqual(['The plan has no steps.']);
  });
});
