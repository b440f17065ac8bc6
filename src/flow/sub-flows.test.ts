import { describe, expect, it } from 'vitest';
import { catalogue } from '../steps/catalogue.ts';
import { checkFlow } from './check.ts';
import { variablesOf } from './inputs.ts';
import { readShape } from './shape.ts';
import { linkFlows, readSubFlow } from './sub-flows.ts';

const calling = (flow, more = {}) => ({
  millrace: 1,
  steps: [{ id: 'sub', component: '/flow/call', input: { flow } }],
  ...more,
});
const messages = (flow, names) => checkFlow(flow, catalogue, names).map(({ message }) => message);
const dangling = { output: { $step: 'gone' } };

describe('checking', () => {
  it.each([
    [calling('Sned', { flows: { Send: {} } }), 'Step "sub" calls "Sned". Did you mean "Send"?'],
    [
      calling({ $literal: dangling }),
      'In the flow of step "sub": The output refers to "gone". No step has that id.',
    ],
    [
      calling({ $literal: { stepz: [] } }),
      'In the flow of step "sub": "stepz" is not a known key. Did you mean "steps"?',
    ],
    [
      calling('a', { flows: { a: calling('b') } }),
      'In the flow "a": Step "sub" calls "b". No flow has that name.',
    ],
    [calling('a', { flows: { a: 5 } }), 'In the flow "a": It is a number, not a flow.'],
    [
      calling({ $literal: { output: { $expr: 'steps.sub' } } }),
      expect.stringContaining('That step is outside this flow. Pass its result in'),
    ],
    [calling({ steps: [] }), expect.stringContaining('put its flow under $literal')],
    [calling(5), 'Step "sub": "flow" must be a flow\'s name, or a flow under $literal.'],
    [
      { millrace: 1, steps: [], variants: [{ name: 'a' }, { name: 'a' }] },
      expect.stringContaining('Two variants'),
    ],
  ])('finds the problem in %j', (flow, message) => {
    expect(messages(flow)).toEqual([message]);
  });

  it('leads to the very place inside a body', () => {
    const [{ path }] = checkFlow(calling({ $literal: dangling }), catalogue);
    expect(path).toEqual(['steps', 0, 'input', 'flow', '$literal', 'output']);
  });

  it('takes the names of flows outside, and a flow that a reference stands for', () => {
    expect([messages(calling('a'), ['a']), messages(calling({ $input: 'flow' }))]).toEqual([
      [],
      [],
    ]);
  });
});

describe('linking', () => {
  it('copies in what is called, what that calls, and nothing else', () => {
    const known = { a: calling({ $literal: calling('b') }), b: calling('a'), unused: calling('a') };
    const linked = linkFlows(calling('a'), catalogue, (name) => known[name]);
    expect([Object.keys(linked.flows), messages(linked)]).toEqual([['a', 'b'], []]);
  });

  it('keeps a Stepflow file lazy', () => {
    const linked = linkFlows(calling('a'), catalogue, () => ({ steps: [] }));
    expect(readSubFlow(linked.flows.a, linked).millrace).toBeUndefined();
  });
});

it('offers the variables that only a sub-flow uses, but not its index', () => {
  const flow = calling({
    $literal: { output: [{ $variable: 'url' }, { $variable: 'loopIndex' }] },
  });
  expect(variablesOf(flow, catalogue).map(({ name }) => name)).toEqual(['url']);
});

it('ignores in a Stepflow file the keys that only Millrace gives a meaning', () => {
  const steps = [{ id: 'a', component: '/code', status: 'draft' }];
  expect(readShape({ timeout: 300, variants: 'none', flows: 2, steps })).toStrictEqual({
    steps: [{ id: 'a', component: '/code' }],
  });
});
