import { expect, it } from 'vitest';
import { catalogue } from '../steps/catalogue.ts';
import { insertStep } from './adding.ts';
import { connect, disconnect } from './drawing.ts';
import { laidOut } from './layout.ts';
import { CARD, placeAfter, placesOf } from './placement.ts';
import { runInputsOf } from './run-inputs.ts';
import { alone, code, merge, pair } from './testing/peers.ts';

const insert = (ann, name, after?) =>
  insertStep(ann.flow, catalogue.get(name), [0, 0], after && ann.key(after));
const overlaps = (points) =>
  points.some((a, at) =>
    points
      .slice(at + 1)
      .some((b) => Math.abs(a[0] - b[0]) < CARD.width && Math.abs(a[1] - b[1]) < CARD.height),
  );

it('wires each new step from the last, and the output follows the end of the chain', () => {
  const ann = alone([]);
  insert(ann, '/table/read');
  insert(ann, '/table/rows', 'read');
  insert(ann, '/flow/wait', 'rows');
  expect(ann.step('rows').input).toEqual({ table: { $step: 'read' } });
  expect(ann.step('wait').after).toEqual(['rows']);
  expect(ann.flow.snapshot.flow.output).toEqual({ $step: 'rows' });
  expect(overlaps([...placesOf(ann.flow.snapshot).values()])).toBe(false);
});

it('gives each step that starts from a file an input of its own', () => {
  const ann = alone([]);
  insert(ann, '/table/read');
  insert(ann, '/table/read', 'read');
  expect(ann.step('read_2')).toEqual({
    id: 'read_2',
    component: '/table/read',
    input: { file: { $input: 'file_2' } },
  });
  expect(runInputsOf(ann.flow.snapshot.flow, catalogue)).toMatchObject([
    { name: 'file', isFile: true, required: true },
    { name: 'file_2', isFile: true, required: true },
  ]);
});

it('puts a second source below the first, and not in line behind it', () => {
  const ann = alone([]);
  const first = insert(ann, '/table/read');
  const behind = placeAfter(ann.flow.snapshot, first);
  const second = insertStep(ann.flow, catalogue.get('/table/read'), behind, first);
  expect(placesOf(ann.flow.snapshot).get(second)).toEqual([0, CARD.height + CARD.gapY]);
});

it('moves the output from a file that nothing uses to the work on another', () => {
  const ann = alone([]);
  insert(ann, '/table/read');
  insert(ann, '/table/read');
  expect(ann.flow.snapshot.flow.output).toEqual({ $step: 'read' });
  insert(ann, '/table/join', 'read_2');
  expect(ann.flow.snapshot.flow.output).toEqual({ $step: 'join' });
});

it('waits for a wait before reading a file, and takes the body of a response', () => {
  const ann = alone([]);
  insert(ann, '/flow/wait');
  insert(ann, '/table/read', 'wait');
  insert(ann, '/http/request');
  insert(ann, '/table/write', 'request');
  expect(ann.step('read')).toMatchObject({ after: ['wait'], input: { file: { $input: 'file' } } });
  expect(ann.step('write').input.table).toEqual({ $step: 'request', path: 'body' });
});

it('shows no card under another when two people add a step at one place', () => {
  const [ann, ben] = pair([code('a')], { metadata: { canvas: { output: [0, 120] } } });
  for (const peer of [ann, ben]) insert(peer, '/flow/wait', 'a');
  merge(ann, ben);
  expect(placesOf(ann.flow.snapshot)).toEqual(placesOf(ben.flow.snapshot));
  expect(overlaps([...placesOf(ann.flow.snapshot).values()])).toBe(false);
});

it('asks before a run only for what a step would fail without', () => {
  const data = [
    { $input: 'who' },
    { $variable: 'tone', default: 'warm' },
    { $expr: 'input.extra ?? 0' },
  ];
  const { flow } = alone([
    code('a', { data }),
    code('b', { data: { $input: 'rare' } }, { when: false }),
  ]);
  const required = runInputsOf(flow.snapshot.flow, catalogue).filter((input) => input.required);
  expect(required.map(({ name }) => name)).toEqual(['who']);
});

it('leaves an output alone that someone has shaped', () => {
  const ann = alone([code('a')], { output: { $step: 'a', path: 'total' } });
  insert(ann, '/code', 'a');
  expect(ann.flow.snapshot.flow.output).toEqual({ $step: 'a', path: 'total' });
});

it('replaces the source of a table, and adds to the data of code', () => {
  const rows = { id: 'rows', component: '/table/rows', input: { table: { $step: 'a' } } };
  const ann = alone([code('a'), code('b'), rows, code('c', { data: 5 })]);
  connect(ann.flow, ann.key('b'), ann.key('rows'));
  connect(ann.flow, ann.key('b'), ann.key('c'));
  expect(ann.step('rows').input).toEqual({ table: { $step: 'b' } });
  expect(ann.step('c').input.data).toEqual({ value: 5, b: { $step: 'b' } });
});

it('refuses a wire that closes a cycle', () => {
  const ann = alone([
    code('a'),
    code('b', {}, { after: ['a'] }),
    code('c', { data: { $step: 'b' } }),
  ]);
  expect(() => connect(ann.flow, ann.key('c'), ann.key('a'))).toThrow('"c" already needs "a"');
  expect(ann.step('a')).toEqual(code('a'));
});

it('cuts a wire, but never rewrites an expression to do so', () => {
  const data = { direct: { $step: 'a' }, computed: { $expr: 'steps.a + 1' } };
  const ann = alone([code('a'), code('b', { data }, { after: ['a'] })]);
  expect(disconnect(ann.flow, ann.key('a'), ann.key('b'))).toBe(false);
  expect(ann.step('b')).toEqual(code('b', { data: { computed: data.computed } }));
});

it.each([12, 3000])('lays out %i steps that have no places, none over another', (length) => {
  const steps = Array.from({ length }, (_, n) =>
    code(`s${n}`, {}, n > 0 ? { after: [`s${n >> 1}`] } : {}),
  );
  const places = Object.values(laidOut({ steps }, catalogue).metadata.canvas.steps);
  expect(places).toHaveLength(length);
  expect(overlaps(places)).toBe(false);
});

it('breaks a long line of imported steps into rows, unless that would hide a wire', () => {
  const line = (...extra) =>
    ['a', 'b', 'c', 'd'].map((id, at, ids) => ({
      ...code(id),
      after: [...ids.slice(Math.max(0, at - 1), at), ...(id === 'd' ? extra : [])],
    }));
  const canvasOf = (steps) => laidOut({ steps }, catalogue).metadata.canvas;
  const { input, steps } = canvasOf(line('b'));
  expect([input, ...Object.values(steps)].map(([, y]) => y > 0)).toEqual([
    false,
    false,
    false,
    true,
    true,
  ]);
  expect(overlaps([input, ...Object.values(steps)])).toBe(false);

  const longer = [...line(), { ...code('e'), after: ['d'] }, { ...code('f'), after: ['e', 'd'] }];
  expect(canvasOf(longer).input).toBeUndefined();
});
