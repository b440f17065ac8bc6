import { expect, it } from 'vitest';
import { catalogue } from '../steps/catalogue.ts';
import { insertStep } from './adding.ts';
import { columnsAt } from './columns.ts';
import { connect, disconnect } from './drawing.ts';
import { alone } from './testing/peers.ts';
import { wireLabel } from './wire-label.ts';

const from = ($step, path?) => ({ $step, ...(path && { path }) });
const step = (id, name, input = {}) => ({ id, component: `/table/${name}`, input });
const FILES = { orders: ['id', 'amount', 'note'], people: ['id', 'name', 'note'] };
const reads = Object.keys(FILES).map((id) => step(id, 'read'));
const sides = { left: from('orders'), right: from('people'), on: ['id'] };

function offered(steps, id, field?) {
  const { flow, key } = alone([...reads, ...steps]);
  return columnsAt(flow, key(id), field, {
    ofStep: (each) => FILES[flow.snapshot.steps.get(each).id] ?? [],
    ofInput: () => [],
  });
}

it('follows columns through a chain of steps that has never run', () => {
  const steps = [
    step('join', 'join', sides),
    step('select', 'select', { table: from('join'), drop: ['note'] }),
    step('compute', 'compute', { table: from('select'), columns: [{ op: 'add', as: 'x' }, {}] }),
    step('append', 'append', { tables: [from('compute'), [{ extra: 1 }]] }),
    step('sort', 'sort', { table: from('append') }),
  ];
  expect(offered(steps, 'sort')).toEqual(['id', 'amount', 'name', 'note_right', 'x', 'extra']);
  expect(offered(steps, 'join')).toEqual(FILES.orders);
  expect(offered(steps, 'join', 'right')).toEqual(FILES.people);
  expect(offered(steps, 'compute', 'result')).toContain('x');
});

it('tells the tables of a comparison apart', () => {
  const after = (path) => [
    step('diff', 'compare', sides),
    step('s', 'sort', { table: from('diff', path) }),
  ];
  expect(offered(after('added'), 's')).toEqual(FILES.people);
  expect(offered(after('$.changed'), 's')).toEqual(['id', 'column', 'old', 'new', 'difference']);
});

it('gets out of a cycle', () => {
  const steps = [step('a', 'sort', { table: from('b') }), step('b', 'sort', { table: from('a') })];
  expect(offered(steps, 'a')).toEqual([]);
});

it('wires the left table first and then the right, and fills the side that was cut', () => {
  const ann = alone([...reads, step('more', 'read')]);
  const join = insertStep(ann.flow, catalogue.get('/table/join'), [0, 0], ann.key('orders'));
  connect(ann.flow, ann.key('people'), join);
  expect(ann.step('join').input).toMatchObject({ left: from('orders'), right: from('people') });
  disconnect(ann.flow, ann.key('orders'), join);
  connect(ann.flow, ann.key('more'), join);
  expect(ann.step('join').input).toMatchObject({ left: from('more'), right: from('people') });
  expect(wireLabel(ann.step('people'), ann.step('join'), catalogue)).toBe('right');
});

it('adds a table to an append with each wire, and of a comparison takes the differences', () => {
  const ann = alone([...reads, step('diff', 'compare', sides), step('file', 'write')]);
  const append = insertStep(ann.flow, catalogue.get('/table/append'), [0, 0], ann.key('orders'));
  for (const id of ['diff', 'file']) connect(ann.flow, ann.key(id), append);
  expect(ann.step('append')).toMatchObject({
    input: { tables: [from('orders'), from('diff', 'differences')] },
    after: ['file'],
  });
  expect(wireLabel(ann.step('diff'), ann.step('append'), catalogue)).toBe('differences');
});
