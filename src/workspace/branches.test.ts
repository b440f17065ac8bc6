import { expect, it } from 'vitest';
import { catalogue } from '../steps/catalogue.ts';
import { branchProblems, editStep } from './branches.ts';
import { insertStep } from './adding.ts';
import { connect, disconnect } from './drawing.ts';
import { heightWith, placesOf } from './placement.ts';
import { alone, code, merge, pair } from './testing/peers.ts';

const cases = (...names) => names.map((name) => ({ name, operator: 'exists' }));
const route = (...names) => ({
  id: 'route',
  component: '/flow/switch',
  input: { value: { $step: 'a' }, cases: cases(...names) },
});
const on = (path) => ({ when: { $step: 'route', path } });
const insert = (ann, name, after) =>
  insertStep(ann.flow, catalogue.get(name), [0, 0], ann.key(after));
const setCases = (ann, ...names) =>
  editStep(ann.flow, ann.key('route'), (step) => ({
    ...step,
    input: { ...step.input, cases: cases(...names) },
  }));

it('puts a step on a branch with a wire, and cuts only that wire', () => {
  const data = { $step: 'route', path: 'branch' };
  const ann = alone([code('a'), route('$big'), code('b', { data })]);
  const branch = { card: ann.key('route'), branch: '$big' };
  connect(ann.flow, branch, ann.key('b'));
  expect(ann.step('b')).toEqual(code('b', { data }, on('$["$big"]')));
  disconnect(ann.flow, ann.key('route'), ann.key('b'));
  expect(ann.step('b')).toEqual(code('b', {}, on('$["$big"]')));
  disconnect(ann.flow, branch, ann.key('b'));
  expect(ann.step('b')).toEqual(code('b'));
});

it("does not let a wire from a branch replace a step's own condition", () => {
  const ann = alone([code('a'), route('big'), code('b', {}, { when: { $input: 'go' } })]);
  expect(() => connect(ann.flow, ann.key('route'), ann.key('b'))).toThrow('a condition of its own');
});

it('adds steps after a switch to its free branches, with what it looked at, and clear of its card', () => {
  const ann = alone([code('a'), route('big', 'small', 'odd')], {
    metadata: { canvas: { steps: { a: [-300, 0] } } },
  });
  insert(ann, '/code', 'route');
  insert(ann, '/flow/wait', 'route');
  expect(ann.step('code')).toMatchObject({ ...on('big'), input: { data: { $step: 'a' } } });
  expect(ann.step('wait')).toEqual({
    id: 'wait',
    component: '/flow/wait',
    input: { duration: '5s' },
    ...on('small'),
  });
  const [, top] = placesOf(ann.flow.snapshot).get(ann.key('code'));
  expect(top).toBeGreaterThan(heightWith(['big', 'small', 'odd', 'otherwise']));
});

it('moves the steps of a branch that is renamed, and reports those of one that is removed', () => {
  const ann = alone([
    code('a'),
    route('big', 'small'),
    code('b', {}, on('big')),
    code('c', {}, on('small')),
  ]);
  setCases(ann, 'large', 'small');
  expect([ann.step('b').when.path, ann.step('c').when.path]).toEqual(['large', 'small']);
  ann.flow.history.undo();
  expect(ann.step('b').when.path).toBe('big');
  expect(branchProblems(ann.flow.snapshot)).toEqual([]);

  setCases(ann, 'branch', 'small');
  expect(ann.step('b').when.path).toBe('big');
  setCases(ann, 'big');
  expect(branchProblems(ann.flow.snapshot)).toMatchObject([
    {
      path: ['steps', 3, 'when'],
      message: expect.stringContaining('"small", which "route" does not have'),
    },
  ]);
});

it('adds each wire into a merge to its inputs, also two that are drawn at once', () => {
  const [ann, ben] = pair([
    code('a'),
    code('b'),
    { id: 'm', component: '/flow/merge', input: { inputs: [] } },
  ]);
  connect(ann.flow, ann.key('a'), ann.key('m'));
  connect(ben.flow, ben.key('b'), ben.key('m'));
  merge(ann, ben);
  expect(
    ann
      .step('m')
      .input.inputs.map(({ $step }) => $step)
      .sort(),
  ).toEqual(['a', 'b']);
  disconnect(ann.flow, ann.key('a'), ann.key('m'));
  expect(ann.step('m').input.inputs).toEqual([{ $step: 'b' }]);
});

it('only sets the order after an approval, and keeps it out of the output', () => {
  const ann = alone([]);
  insert(ann, '/flow/approval', '');
  expect(ann.flow.snapshot.flow.output).toBeUndefined();
  insert(ann, '/code', 'approval');
  expect(ann.step('code').after).toEqual(['approval']);
  expect(ann.step('code').input.data).toBeUndefined();
});

it('gives a loop one list or table as its items, and never a file', () => {
  const ann = alone([]);
  for (const name of ['/table/read', '/http/request', '/table/write']) insert(ann, name, '');
  insert(ann, '/flow/each', 'read');
  expect(ann.step('each').input.items).toEqual({ $step: 'read' });
  connect(ann.flow, ann.key('request'), ann.key('each'));
  connect(ann.flow, ann.key('write'), ann.key('each'));
  expect(ann.step('each')).toMatchObject({ after: ['write'] });
  expect(ann.step('each').input.items).toEqual({ $step: 'request', path: 'body' });
});
