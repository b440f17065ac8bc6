import { describe, expect, it } from 'vitest';
import * as Y from 'yjs';
import { checkFlow } from '../flow/check.ts';
import { catalogue } from '../steps/catalogue.ts';
import { alone, code, merge, pair } from './testing/peers.ts';

const problems = ({ flow }) =>
  checkFlow(flow.snapshot.flow, catalogue).map(({ message }) => message);
const request = { id: 'call', component: '/http/request', input: { url: 'http://127.0.0.1/a' } };
const filter = (where) => ({ id: 'keep', component: '/table/filter', input: { table: [], where } });

describe('edits made at the same time', () => {
  it('keep one person’s URL and another’s method', () => {
    const [ann, ben] = pair([request]);
    ann.setInput('call', { url: 'http://127.0.0.1/b' });
    ben.setInput('call', { method: 'PUT' });
    merge(ann, ben);
    for (const peer of [ann, ben]) {
      expect(peer.step('call').input).toEqual({ url: 'http://127.0.0.1/b', method: 'PUT' });
    }
  });

  it('merge per character in code and in expressions', () => {
    const [ann, ben] = pair([code('a', { source: 'one 😀 two', data: { $expr: '1 + 2' } })]);
    ann.setInput('a', { source: 'ONE 😀 two', data: { $expr: '10 + 2' } });
    ben.setInput('a', { source: 'one 😁 two', data: { $expr: '1 + 2 + 3' } });
    merge(ann, ben);
    expect(ben.step('a').input).toEqual({ source: 'ONE 😁 two', data: { $expr: '10 + 2 + 3' } });
  });

  it('merge per cell of a list, and keep the rows that both added', () => {
    const row = (field, value = 1) => ({ field, operator: 'gt', value });
    const [ann, ben] = pair([filter([row('a'), row('b')])]);
    ann.setInput('keep', { where: [row('a', 5), row('b'), row('ann')] });
    ben.setInput('keep', { where: [row('A'), row('b'), row('ben')] });
    merge(ann, ben);
    const [first, second, ...added] = ann.step('keep').input.where;
    expect([first, second]).toEqual([row('A', 5), row('b')]);
    expect(added.map(({ field }) => field).sort()).toEqual(['ann', 'ben']);
  });

  it('keep the first header that each person adds', () => {
    const [ann, ben] = pair([request]);
    ann.setInput('call', { headers: { A: '1' } });
    ben.setInput('call', { headers: { B: '2' } });
    merge(ann, ben);
    expect(ann.step('call').input.headers).toEqual({ A: '1', B: '2' });
  });

  it('choose one of two new names, and never join them', () => {
    const [ann, ben] = pair([code('a')]);
    ann.flow.renameStep(ann.key('a'), 'alpha');
    ben.flow.renameStep(ben.key('a'), 'beta');
    merge(ann, ben);
    expect(ann.ids()).toEqual(ben.ids());
    expect([['alpha'], ['beta']]).toContainEqual(ann.ids());
  });

  it('let a new reference follow a rename', () => {
    const [ann, ben] = pair([code('a'), code('b')]);
    ann.flow.renameStep(ann.key('a'), 'first step');
    ben.setInput('b', {
      data: [{ $step: 'a' }, { $template: 'steps.a is {{ steps.a + "steps.a" }}' }],
    });
    merge(ann, ben);
    expect(ben.step('b').input.data).toEqual([
      { $step: 'first step' },
      { $template: 'steps.a is {{ steps["first step"] + "steps.a" }}' },
    ]);
  });

  it('give two steps with one id a name each, and keep their wires apart', () => {
    const [ann, ben] = pair([code('x'), code('y')]);
    for (const [peer, target] of [
      [ann, 'x'],
      [ben, 'y'],
    ]) {
      peer.flow.addStep(code('new', { data: target }), [0, 0]);
      peer.setInput(target, { data: { $step: 'new' } });
    }
    merge(ann, ben);
    expect(ann.ids()).toEqual(['x', 'y', 'new', 'new_2']);
    expect(ann.flow.export()).toEqual(ben.flow.export());
    for (const target of ['x', 'y']) {
      expect(ann.step(ann.step(target).input.data.$step).input.data).toBe(target);
    }
  });

  it('show a wire to a deleted step, which undo mends with the edit made to it', () => {
    const [ann, ben] = pair([code('a'), code('b')]);
    ann.flow.removeSteps([ann.key('a')]);
    ben.setInput('b', { data: { $step: 'a' } });
    ben.setInput('a', { data: 7 });
    merge(ann, ben);
    expect(problems(ann)).toEqual([expect.stringContaining('Step "b" refers to "a (deleted)"')]);

    ann.flow.history.undo();
    merge(ann, ben);
    expect(problems(ben)).toEqual([]);
    expect(ben.step('a').input.data).toBe(7);
  });

  it('show a cycle, and keep both of its wires', () => {
    const [ann, ben] = pair([code('a'), code('b')]);
    ann.setInput('a', { data: { $step: 'b' } });
    ben.setInput('b', { data: { $step: 'a' } });
    merge(ann, ben);
    expect(problems(ann)).toEqual([expect.stringContaining('"a" needs "b" needs "a"')]);
    expect(problems(ben)).toEqual(problems(ann));
  });

  it('never blend an expression with a plain value', () => {
    const [ann, ben] = pair([code('a', { data: { n: 1 } })]);
    ann.setInput('a', { data: { $expr: '2' } });
    ben.setInput('a', { data: { n: 1, m: 2 } });
    merge(ann, ben);
    expect(ben.step('a').input.data).toEqual({ $expr: '2' });
  });
});

describe('undo', () => {
  it('takes back only one’s own edit', () => {
    const [ann, ben] = pair([request]);
    ann.setInput('call', { url: 'http://127.0.0.1/b' });
    ben.setInput('call', { method: 'PUT' });
    merge(ann, ben);
    ann.flow.history.undo();
    expect(ann.step('call').input).toEqual({ url: 'http://127.0.0.1/a', method: 'PUT' });
    expect(ann.flow.history.canUndo()).toBe(false);
  });

  it('of a new step keeps what others wrote in it, for redo', () => {
    const [ann, ben] = pair([]);
    ann.flow.addStep(code('a'), [0, 0]);
    merge(ann, ben);
    ben.setInput('a', { data: 'from Ben' });
    merge(ann, ben);
    ann.flow.history.undo();
    expect(ann.ids()).toEqual([]);
    ann.flow.history.redo();
    expect(ann.step('a').input.data).toBe('from Ben');
  });

  it('takes a run of keystrokes as one edit, and a delete with its wires as one', () => {
    const ann = alone([code('a'), code('b', { data: { $step: 'a' } })], { output: { $step: 'a' } });
    const before = ann.flow.export();
    for (const data of ['x', 'xy']) ann.flow.inGesture('typing', () => ann.setInput('a', { data }));
    ann.flow.removeSteps([ann.key('a')]);
    expect(ann.flow.snapshot.flow).toEqual({ millrace: 1, name: 'Flow', steps: [code('b')] });
    ann.flow.history.undo();
    ann.flow.history.undo();
    expect(ann.flow.export()).toEqual(before);
  });
});

describe('a snapshot', () => {
  it('keeps every untouched step, and after a move the whole flow, as the same object', () => {
    const ann = alone([code('a'), code('b')]);
    const [a, b] = [ann.step('a'), ann.step('b')];
    ann.setInput('a', { data: 1 });
    ann.flow.addStep(code('c'), [0, 0]);
    expect(ann.step('a')).not.toBe(a);
    expect(ann.step('b')).toBe(b);

    const { flow } = ann.flow.snapshot;
    ann.flow.move([[ann.key('a'), [5, 6]]]);
    expect(ann.flow.snapshot.flow).toBe(flow);
  });

  it('binds a reference that was typed before its step existed', () => {
    const ann = alone([code('a', { data: { $expr: 'steps.later' } })]);
    ann.flow.renameStep(ann.flow.addStep(code('later'), [0, 0]), 'source');
    expect(ann.step('a').input.data).toEqual({ $expr: 'steps.source' });
  });

  it('refuses a taken id, and changes nothing', () => {
    const ann = alone([code('a'), code('b')]);
    expect(() => ann.flow.renameStep(ann.key('a'), 'b')).toThrow('Another step is called "b".');
    expect(ann.ids()).toEqual(['a', 'b']);
  });

  it('survives whatever a peer puts in the document', () => {
    const ann = alone([code('a')]);
    const entry = ann.workspace.doc.getMap('entries').get(ann.flow.key);
    const fields = entry.get('steps').get(ann.key('a')).get('fields');
    entry.get('steps').set('junk', 7);
    entry.get('positions').set(ann.key('a'), 'here');
    entry.set('fields', new Y.Array());
    for (const key of ['after', 'onError', 'component', 'id'])
      fields.set(`["${key}"]`, '{not json');
    fields.set('no path', 1);
    expect(ann.ids()).toEqual(['step']);
    expect(problems(ann)).toContainEqual(expect.stringContaining('"component" is empty'));
  });
});
