import { expect, it } from 'vitest';
import { createRegistry } from './registries.ts';
import { plannerOf, recipe, when } from './testing/recipes.ts';

const ids = (list) => list.map(({ id }) => id);

it('finds recipes by kind, variant, tag and input', () => {
  const { recipes } = plannerOf([
    recipe('fast', { tags: ['cheap'], conditions: [when('rows', 'lt', 10)] }),
    recipe('default', { tags: ['safe'] }),
    recipe('mail', { workflowKind: 'mail', variant: 'fast', tags: ['cheap'] }),
  ]);
  expect(recipes.listVariants('report')).toEqual(['fast', 'default']);
  expect(recipes.getVariant('mail', 'fast').id).toBe('mail');
  expect(recipes.getVariant('mail', 'default')).toBeUndefined();
  expect(ids(recipes.query({ variant: 'fast' }))).toEqual(['fast', 'mail']);
  expect(ids(recipes.query({ workflowKind: 'report', tags: ['cheap', 'x'] }))).toEqual(['fast']);
  expect(ids(recipes.query({ tags: [], matchConditions: { rows: 10 } }))).toEqual([
    'default',
    'mail',
  ]);
  recipes.clear();
  expect(recipes.list()).toEqual([]);
});

it('takes the variant "default" as the default, and otherwise the lowest priority', () => {
  const { recipes } = plannerOf([recipe('a', { priority: 2 }), recipe('b', { priority: 1 })]);
  expect(recipes.getDefault('report').id).toBe('b');
  expect(ids(recipes.list())).toEqual(['a', 'b']);
  recipes.register(recipe('default', { priority: 9 }));
  expect(recipes.getDefault('report').id).toBe('default');
  expect(recipes.getDefault('other')).toBeUndefined();
});

it('refuses a taken id or variant, and then keeps none of the batch', () => {
  const { recipes } = plannerOf([recipe('a')]);
  expect(() => recipes.register(recipe('a', { variant: 'b' }))).toThrow(
    '"a" is already registered',
  );
  expect(() => recipes.registerAll([recipe('b'), recipe('c', { variant: 'b' })])).toThrow(
    'The variant "b" of "report" is already registered',
  );
  expect([recipes.has('a'), recipes.has('b'), recipes.has('c')]).toEqual([true, false, false]);
});

it('finds handlers by id and tag, and refuses a taken id', () => {
  const { handlers } = createRegistry();
  const handler = async () => 1;
  handlers.register({ id: 'fetch', tags: ['io'], handler });
  handlers.register({ id: 'sum', handler: async () => 2 });
  expect(() => handlers.register({ id: 'fetch', handler: async () => 3 })).toThrow(
    'already registered',
  );
  expect(handlers.resolve('fetch')).toBe(handler);
  expect(ids(handlers.listByTag('io'))).toEqual(['fetch']);
  handlers.clear();
  expect(handlers.has('fetch')).toBe(false);
});
