import { expect, it } from 'vitest';
import { checkFlow } from '../flow/check.ts';
import { readFlowFile, writeFlowFile } from '../flow/file.ts';
import { catalogue } from '../steps/catalogue.ts';
import { addUnpacked, moveOut } from './bodies.ts';
import { callsTo, exportedFlow, flowNames, linkedFlow } from './calls.ts';
import { flowProblems } from './flow-problems.ts';
import { objectionToName, renameFlow } from './rename-calls.ts';
import { givenValues, runInputsOf } from './run-inputs.ts';
import { alone, code, copyOf, merge } from './testing/peers.ts';

const call = (id, flow, more = {}) => ({ id, component: '/flow/call', input: { flow }, ...more });
const add = ({ workspace }, name, steps, more = {}) =>
  workspace.flow(workspace.addFlow({ millrace: 1, name, steps, ...more }));
const messages = (flow) => flowProblems(flow).map(({ message }) => message);
const named = ({ workspace }, name) =>
  workspace.flow(workspace.outline.flows.find(({ label }) => label === name).key);

it('links the flows that are called at any depth, and anew only when one of them changes', () => {
  const ann = alone([call('a', 'Middle')]);
  const middle = add(ann, 'Middle', [call('b', 'Last')]);
  const last = add(ann, 'Last', [code('c'), call('again', 'Middle')]);
  const other = add(ann, 'Other', [code('d')]);
  const linked = linkedFlow(ann.flow);
  expect(linked.flowKeys).toEqual({ Middle: middle.key, Last: last.key });
  expect(checkFlow(linked.flow, catalogue)).toEqual([]);

  other.removeSteps([...other.snapshot.steps.keys()]);
  last.move([[last.snapshot.names.keyOf('c'), [5, 5]]]);
  expect(linkedFlow(ann.flow)).toBe(linked);
  last.renameStep(last.snapshot.names.keyOf('c'), 'e');
  expect(linkedFlow(ann.flow).flow.flows.Last.steps[0].id).toBe('e');
});

it('says why a name leads to no flow', () => {
  const ann = alone([call('a', 'Body')]);
  expect(messages(ann.flow)).toEqual(['Step "a" calls "Body". No flow has that name.']);
  const body = add(ann, 'Body', []);
  ann.workspace.trash(body.key, 1);
  expect(messages(ann.flow)).toEqual([expect.stringContaining('which is in the trash')]);
  add(ann, 'Body', []);
  expect(messages(ann.flow)).toEqual([]);
  ann.workspace.restore(body.key);
  expect(messages(ann.flow)).toEqual([expect.stringContaining('several flows have that name')]);

  renameFlow(body, 'Old body');
  expect(ann.step('a').input.flow).toBe('Body');
  expect(messages(ann.flow)).toEqual([]);
});

it('lays a problem of a called flow at the step that leads there, and says where it is', () => {
  const ann = alone([code('first'), call('a', 'Middle')]);
  add(ann, 'Middle', [call('b', 'Last')]);
  const last = add(ann, 'Last', [code('c', { data: { $step: 'gone' } })]);
  expect(flowProblems(ann.flow)).toEqual([
    {
      path: ['steps', 1, 'input', 'flow'],
      message: 'In the flow "Last": Step "c" refers to "gone". No step has that id.',
      inside: { flow: last.key, card: last.snapshot.names.keyOf('c'), path: ['input', 'data'] },
    },
  ]);
});

it('renames every call that means a flow, and takes them all back in one undo', () => {
  const shadowing = { steps: [call('own', 'Body')], flows: { Body: { steps: [] } } };
  const ann = alone(
    [
      call('a', 'Body', { compensate: { component: '/flow/call', input: { flow: 'Body' } } }),
      call('b', { $literal: { steps: [call('inner', 'Body')] } }),
      call('c', { $literal: shadowing }),
      code('d', { data: { flow: 'Body' } }),
    ],
    { flows: { Held: { steps: [call('e', 'Body')] } } },
  );
  const body = add(ann, 'Body', []);
  const before = ann.flow.snapshot.flow;
  renameFlow(body, 'Work');

  expect(JSON.stringify(ann.flow.snapshot.flow).match(/"Work"/g)).toHaveLength(4);
  expect(ann.step('c').input.flow.$literal).toEqual(shadowing);
  expect(ann.step('d').input.data).toEqual({ flow: 'Body' });
  expect(callsTo(body).map(({ stepId }) => stepId)).toEqual(['a', 'a']);
  expect(ann.flow.history.canUndo()).toBe(false);
  body.history.undo();
  expect(body.snapshot.flow.name).toBe('Body');
  expect(ann.flow.snapshot.flow).toEqual(before);
});

it("keeps someone's edit to a calling step while its flow is renamed", () => {
  const ann = alone([call('a', 'Body')]);
  const body = add(ann, 'Body', []);
  const ben = copyOf(ann);
  renameFlow(body, 'Work');
  ben.setInput('a', { input: 5 });
  merge(ann, ben);
  expect(ben.step('a').input).toEqual({ flow: 'Work', input: 5 });
});

it('objects to a taken name only where a call would become ambiguous', () => {
  const ann = alone([call('a', 'Body')]);
  const [body, one] = ['Body', 'One', 'Two'].map((name) => add(ann, name, []));
  expect(objectionToName(one, 'Two')).toBeUndefined();
  expect(objectionToName(one, 'Body')).toContain('Another flow is called "Body"');
  expect(objectionToName(body, 'Two')).toContain('Another flow is called "Two"');
});

it('exports a file that needs no other, whose flows move out again as they were', () => {
  const ann = alone([call('a', 'Middle')]);
  const canvas = { steps: { b: [40, 50] } };
  const middle = add(ann, 'Middle', [call('b', 'Last')], { metadata: { canvas } });
  add(ann, 'Last', [code('c')]);
  const text = writeFlowFile(exportedFlow(ann.flow));
  const { flow, problems } = readFlowFile(new TextEncoder().encode(text), catalogue);
  expect(problems).toEqual([]);

  const ben = alone([]);
  const copy = ben.workspace.flow(addUnpacked(ben.workspace, flow));
  expect(copy.snapshot.flow).toEqual(ann.flow.snapshot.flow);
  expect(named(ben, 'Middle').export()).toEqual(middle.export());

  addUnpacked(ann.workspace, { ...flow, name: 'Again' });
  expect(ann.workspace.outline.flows.map(({ label }) => label)).toEqual([
    'Flow',
    'Middle',
    'Last',
    'Again',
  ]);
});

it('gives a held flow another name if the workspace has a different one of its name', () => {
  const flows = { Middle: { steps: [call('b', 'Last')] }, Last: { steps: [code('theirs')] } };
  const ann = alone([call('a', 'Middle'), call('z', 'Last')], { flows });
  add(ann, 'Middle', [call('b', 'Last')]);
  add(ann, 'Last', [code('mine')]);
  expect(moveOut(ann.flow, 'Middle')).toBe('Middle 2');
  expect(ann.flow.snapshot.flow).toMatchObject({
    steps: [call('a', 'Middle 2'), call('z', 'Last 2')],
  });
  expect(Object.keys(linkedFlow(ann.flow).flow.flows)).toEqual(['Middle 2', 'Last 2']);
  ann.flow.history.undo();
  expect(ann.flow.snapshot.flow.flows).toEqual(flows);
});

it('keeps a held flow that a step may name during a run', () => {
  const flows = { Body: { steps: [code('c')] } };
  const ann = alone([call('a', 'Body'), call('b', { $input: 'which' })], { flows });
  expect(moveOut(ann.flow, 'Body')).toBe('Body 2');
  expect(ann.flow.snapshot.flow.flows).toEqual(flows);
  expect(flowNames(ann.workspace)).toEqual(['Flow', 'Body 2']);
});

it('asks the caller for the variables of a called flow, but not for the loop index', () => {
  const ann = alone([call('a', 'Body')]);
  const data = [{ $variable: 'rate' }, { $variable: 'loopIndex' }, { $input: '$' }];
  const body = add(ann, 'Body', [code('c', { data })]);
  expect(runInputsOf(linkedFlow(ann.flow).flow, catalogue)).toMatchObject([
    { name: 'rate', kind: 'variables' },
  ]);

  const given = { input: { $: 7, stale: 1 }, variables: { rate: 2 } };
  expect(givenValues(runInputsOf(body.snapshot.flow, catalogue), given)).toEqual({
    input: 7,
    variables: { rate: 2 },
  });
});
