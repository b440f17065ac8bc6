import { expect, it } from 'vitest';
import { endingWith, failuresOf, flowStep, gives, loop, portsWith, post } from './testing/cases.ts';

const FAILS = { outcome: 'failed' };

it("keeps a step's condition, wires and input", async () => {
  const input = { url: 'https://api.test/', query: { id: { $step: 'first' } } };
  const flow = endingWith(post('first'), post('never', { when: false }), post('last', { input }));
  const test = {
    mocks: { first: { result: 7 }, never: { result: 1 }, last: { result: null } },
    steps: { never: { status: 'skipped' }, last: { input: { query: { id: 7 } } } },
    output: gives(null),
  };
  expect(await failuresOf(flow, test)).toEqual([]);
});

it('gives a sequence to retries, and repeats its last entry', async () => {
  const flow = endingWith(post('a', { retry: { maxRetries: 3, delay: '1h' } }));
  const heals = { a: [{ error: 'One' }, { error: 'Two' }, { result: 3 }] };
  const steps = { a: { attempts: 3, error: { message: 'Two' } } };
  expect(await failuresOf(flow, { mocks: heals, steps, output: gives(3) })).toEqual([]);

  const mocks = { a: [{ error: 'One' }, { error: 'Two' }] };
  expect(await failuresOf(flow, { mocks, steps, output: FAILS })).toEqual([
    'steps.a.attempts: expected 3, but got 4.',
  ]);
});

it('lets a slow mock run into its timeout, and on to its fallback', async () => {
  const onError = { action: 'fallback', component: '/noop', input: 'spare' };
  const flow = endingWith(post('a', { timeout: '1h', onError }));
  const steps = { a: { status: 'recovered', error: { code: 'TIMEOUT' } } };
  const mocks = { a: { result: 1, delay: '2h' } };
  expect(await failuresOf(flow, { mocks, steps, output: gives('spare') })).toEqual([]);
  const both = { ...mocks, 'a:fallback': { result: 2 } };
  expect(await failuresOf(flow, { mocks: both, output: gives(2) })).toEqual([]);
});

it('undoes only for real what was done for real', async () => {
  const undone = [];
  const ports = portsWith([{ name: '/undo', run: ({ id }) => void undone.push(id) }]);
  const compensate = (id) => ({ component: '/undo', input: { id } });
  const flow = endingWith(
    { id: 'real', component: '/noop', compensate: compensate('real') },
    post('mocked', { compensate: compensate('mocked') }),
    post('last', { after: ['real', 'mocked'] }),
    post('unreached', { after: ['last'] }),
  );
  const test = {
    mocks: { mocked: { result: 1 }, last: { error: 'No' } },
    steps: {
      mocked: { status: 'compensated' },
      'mocked:compensate': { input: { id: 'mocked' } },
      unreached: { status: 'not-run' },
    },
    output: FAILS,
  };
  expect(await failuresOf(flow, test, ports)).toEqual([]);
  expect(undone).toEqual(['real']);
});

it("reaches a loop's items in turn, or one by its number", async () => {
  const flow = endingWith(post('post'), loop('send', [1, 2, 3], post('post')));
  const mocks = {
    post: { result: 'outer' },
    'send/post': [{ result: 'a' }, { result: 'c' }],
    'send#2/post': { result: 'b' },
  };
  const steps = { 'send/post': [{ result: 'a' }, {}, { result: 'c' }] };
  expect(await failuresOf(flow, { mocks, steps, output: gives(['a', 'b', 'c']) })).toEqual([]);
  expect(await failuresOf(flow, { mocks, steps: { 'send/post': { result: 'a' } } })).toEqual([
    'steps.send#2/post.result: expected "a", but got "b".',
    'steps.send#3/post.result: expected "a", but got "c".',
  ]);
  expect(await failuresOf(flow, { mocks, steps: { 'send/post': [{}, {}] } })).toEqual([
    'steps.send/post: expected 2 items, but got 3.',
  ]);
});

it('tells apart the callers of one flow, child runs included', async () => {
  const flow = {
    flows: { notify: endingWith(post('post')) },
    steps: [
      flowStep('a', 'call', { flow: 'notify' }),
      flowStep('b', 'start', { flow: 'notify' }),
      flowStep('c', 'start', { flow: 'notify', wait: false, delay: '1d' }),
    ],
    output: [{ $step: 'a' }, { $step: 'b', path: 'output' }],
  };
  const mocks = { 'a/post': { result: 1 }, 'b/post': { result: 2 }, 'c/post': { result: 3 } };
  const steps = { 'c/post': { result: 3 } };
  expect(await failuresOf(flow, { mocks, steps, output: gives([1, 2]) })).toEqual([]);
});

it('reaches into a flow that only the run knows, and reports a name that it never met', async () => {
  const flow = endingWith(flowStep('a', 'call', { flow: { $input: 'flow' } }));
  const input = { flow: endingWith({ id: 'work', component: '/noop' }) };
  const run = (name) =>
    failuresOf(flow, { input, mocks: { [name]: { result: { n: 1 } } }, output: gives({}) });
  expect(await run('a/work')).toEqual([]);
  expect(await run('a/wrok')).toEqual(['The run came to no step "a/wrok". Did you mean "a/work"?']);
});

it("polls a mocked status check, and never a mocked step's real one", async () => {
  const status = {
    component: '/http/request',
    input: { url: 'https://api.test/' },
    every: '1h',
    done: [{ field: 'ready', operator: 'eq', value: true }],
  };
  const flow = endingWith(post('job', { status }));
  const run = (checks) =>
    failuresOf(flow, { mocks: { job: { result: 1 }, ...checks }, output: gives({ ready: true }) });
  const [pending, ready] = [{ result: { ready: false } }, { result: { ready: true } }];
  expect(await run({ 'job:status': [pending, pending, ready] })).toEqual([]);
  expect(await run({})).toEqual([expect.stringContaining('Add "job:status" to "mocks".')]);
  expect(await run({ 'job:status': pending })).toEqual([expect.stringContaining('still not done')]);
});

it("passes over the status check of a mocked step's own type", async () => {
  const ports = portsWith([{ name: '/job', run: () => 0, status: () => ({ state: 'failed' }) }]);
  const flow = endingWith({ id: 'a', component: '/job' });
  expect(await failuresOf(flow, { mocks: { a: { result: 1 } }, output: gives(1) }, ports)).toEqual(
    [],
  );
  expect(await failuresOf(flow, { output: FAILS }, ports)).toEqual([]);
});
