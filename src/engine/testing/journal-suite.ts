import type { JournalStore } from '../journal-store.ts';

/** Opens the one store of a test. Calling it again gives another connection to the same data. */
type Open = () => JournalStore;

const sorted = (_, value) =>
  value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value;

function same(actual, expected) {
  const [is, should] = [actual, expected].map((value) => JSON.stringify(value, sorted));
  if (is !== should) throw new Error(`Expected ${should?.slice(0, 500)}, got ${is?.slice(0, 500)}`);
}

const entry = (reason) => ({ type: 'step.skipped', step: 'a', reason: String(reason), at: 0 });
const ids = (summaries) => summaries.map(({ id }) => id);

const summaryOf = (id, more = {}) => ({
  id,
  flow: 'flow',
  name: 'Flow',
  status: 'running',
  startedAt: 1,
  ...more,
});

const creation = (runId, more = {}) => ({
  runId,
  epoch: 1,
  from: 0,
  entries: [entry(runId)],
  summary: summaryOf(runId, more),
});

const addition = (runId, from, reasons, more = {}) => ({
  runId,
  epoch: 1,
  from,
  entries: reasons.map(entry),
  ...more,
});

/** What every `JournalStore` must do. It uses no test framework, so that it runs in a browser too. */
export const journalSuite: Record<string, (open: Open) => Promise<void>> = {
  async 'knows nothing of a run that was never created'(open) {
    const store = open();
    same(await store.read('a'), []);
    same(await store.claim('a'), undefined);
    same(await store.commit([addition('a', 1, ['orphan'])]), ['a']);
    same([await store.read('a'), await store.unfinished()], [[], []]);
  },

  async 'gives another connection the entries in their order'(open) {
    const store = open();
    await store.commit([creation('a')]);
    const numbers = Array.from({ length: 24 }, (_, at) => at + 1);
    for (let at = 1; at < 24; at += 2) await store.commit([addition('a', at, [at, at + 1])]);
    same(await open().read('a'), ['a', ...numbers].map(entry));
  },

  async 'keeps apart the runs that share a commit'(open) {
    const store = open();
    same(await store.commit([creation('a'), creation('ab')]), []);
    await store.commit([addition('ab', 1, ['for ab']), addition('a', 1, ['for a'])]);
    same(await store.read('a'), ['a', 'for a'].map(entry));
    same(await store.read('ab'), ['ab', 'for ab'].map(entry));
  },

  async 'refuses to create a run twice'(open) {
    await open().commit([creation('a')]);
    const again = { ...creation('a', { name: 'Other' }), entries: [entry('other')] };
    same(await open().commit([again]), ['a']);
    same([await open().read('a'), await open().unfinished()], [[entry('a')], [summaryOf('a')]]);
  },

  async 'gives each of several claims an epoch of its own'(open) {
    await open().commit([creation('a')]);
    const epochs = await Promise.all([open(), open(), open()].map((store) => store.claim('a')));
    same(epochs.sort(), [2, 3, 4]);
  },

  async 'refuses an old owner, and takes the rest of that commit'(open) {
    const [old, next] = [open(), open()];
    await old.commit([creation('a'), creation('b')]);
    const epoch = await next.claim('a');
    const summary = summaryOf('a', { status: 'failed', endedAt: 2 });
    const late = [addition('a', 1, ['old'], { summary }), addition('b', 1, ['fine'])];
    same(await old.commit(late), ['a']);
    same(await next.commit([addition('a', 1, ['new'], { epoch })]), []);
    same(await old.read('a'), ['a', 'new'].map(entry));
    same(await old.read('b'), ['b', 'fine'].map(entry));
    same(ids(await old.unfinished()), ['a', 'b']);
  },

  async 'keeps the epoch when the summary changes'(open) {
    const store = open();
    await store.commit([creation('a')]);
    const summary = summaryOf('a', { status: 'waiting' });
    await store.commit([addition('a', 1, ['x'], { epoch: await store.claim('a'), summary })]);
    same(await store.commit([addition('a', 2, ['old'])]), ['a']);
    same([await store.claim('a'), await store.unfinished()], [3, [summary]]);
  },

  async 'writes nothing of a commit that fails'(open) {
    const store = open();
    const unwritable = { ...creation('b'), entries: [{ ...entry('b'), at: 1n }] };
    same(await store.commit([creation('a'), unwritable]).catch(() => 'rejected'), 'rejected');
    same([await store.read('a'), await store.unfinished()], [[], []]);
    same(await store.commit([creation('a')]), []);
  },

  async 'lists the latest runs of one flow, newest first'(open) {
    const store = open();
    const starts = Object.entries({ a: 30, b: 5, c: 100, d: 30 });
    await store.commit(starts.map(([id, startedAt]) => creation(id, { startedAt })));
    await store.commit([creation('e', { flow: 'flow 2', startedAt: 50 })]);
    same(ids(await store.list('flow', 3)), ['c', 'd', 'a']);
    same(await store.list('flow 2', 3), [summaryOf('e', { flow: 'flow 2', startedAt: 50 })]);
    same(await store.list('flo', 3), []);
  },

  async 'lists every unfinished run, oldest first'(open) {
    const store = open();
    const names = Array.from({ length: 120 }, (_, at) => `run ${at}`);
    await store.commit(names.map((id, startedAt) => creation(id, { startedAt })).reverse());
    const summary = summaryOf('run 0', { status: 'succeeded', startedAt: 0, endedAt: 0 });
    await store.commit([addition('run 0', 1, ['end'], { summary })]);
    same(ids(await store.unfinished()), names.slice(1));
  },

  async 'keeps any text exactly'(open) {
    const store = open();
    const [id, flow] = [`Zoë's "run"; 🌊`, 'half a pair \ud83c and \0 zero'];
    await store.commit([creation(id, { flow }), creation('007'), creation('7')]);
    const texts = [flow, 'x'.repeat(2_000_000)];
    await store.commit([addition(id, 1, texts)]);
    same(await store.read(id), [id, ...texts].map(entry));
    same(await store.read('007'), [entry('007')]);
    same(await store.list(flow, 1), [summaryOf(id, { flow })]);
  },
};
