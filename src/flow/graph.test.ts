import { expect, it } from 'vitest';
import { dependenciesOf, downstreamOf, renameInStep, sortSteps } from './graph.ts';

const stepsOf = (wires) => Object.entries(wires).map(([id, after]) => ({ id, after }));

const wired = {
  id: 'self',
  component: '/a',
  input: { $step: 'a' },
  when: { $expr: 'steps.b && steps.a' },
  onError: { action: 'fallback', component: '/a', input: { $step: 'c' } },
  compensate: { component: '/a', input: [{ $step: 'self' }, { $step: 'd' }] },
  after: ['e'],
  metadata: { $step: 'no' },
};

it("wires a step by its references and after, but not by its compensation's use of itself", () => {
  expect(dependenciesOf(wired)).toEqual(['a', 'b', 'c', 'd', 'e']);
});

it('renames every wire of a step, and adds no key', () => {
  const renamed = renameInStep(wired, (id) => (id === 'self' ? id : id.toUpperCase()));
  expect(dependenciesOf(renamed)).toEqual(['A', 'B', 'C', 'D', 'E']);
  expect(renameInStep({ id: 'a' }, () => 'b')).toStrictEqual({ id: 'a' });
});

it('puts each step after its dependencies', () => {
  const { order, cycles } = sortSteps(
    stepsOf({ d: ['b', 'c'], c: ['a'], b: ['a', 'gone'], a: [] }),
  );
  expect([order.map(({ id }) => id), cycles]).toEqual([['a', 'b', 'c', 'd'], []]);
});

it('reports each cycle once, and still places every step', () => {
  const { order, cycles } = sortSteps(stepsOf({ x: ['a'], a: ['b'], b: ['a'], c: ['c'] }));
  expect([order.length, cycles]).toEqual([4, [['a', 'b'], ['c']]]);
});

it('finds what is downstream, even around a cycle', () => {
  const steps = stepsOf({ a: [], b: ['a', 'c'], c: ['b'], d: [] });
  expect([...downstreamOf(['a'], steps)]).toEqual(['b', 'c']);
});
