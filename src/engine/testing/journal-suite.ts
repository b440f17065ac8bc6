import {
  addition,
  AWKWARD,
  creation,
  entry,
  ids,
  same,
  summaryOf,
  type Checks,
} from './journal-samples.ts';
import { messageChecks } from './message-checks.ts';
import { queryChecks } from './query-checks.ts';

/** What every `JournalStore` must do. It uses no test framework, so that it runs in a browser too. */
export const journalSuite: Checks = {
  async 'knows nothing of a run that was never created'(open) {
    const store = open();
    same(await store.read('a'), []);
    same([await store.claim('a'), await store.find('a')], [undefined, undefined]);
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

  async 'keeps apart runs whose ids, flows and parents differ in any way'(open) {
    const store = open();
    const more = (text) => ({ flow: text, parent: text });
    same(await store.commit(AWKWARD.map((id) => ({ ...creation(id, more(id)), owner: id }))), []);
    for (const text of AWKWARD) {
      const summary = summaryOf(text, more(text));
      same(await store.find(text), { summary, epoch: 1, owner: text });
      same([await store.read(text), await store.list(text, 9)], [[entry(text)], [summary]]);
      same(await store.query({ flow: text, limit: 9 }), { items: [summary], total: 1 });
      same(await store.query({ parent: text, limit: 9 }), { items: [summary], total: 1 });
    }
    for (const text of AWKWARD) {
      same(await store.claim(text), 2);
      await store.remove([text]);
    }
    same(await store.unfinished(), []);
  },

  async 'takes the appends of one commit in turn, even those of one run'(open) {
    const store = open();
    const again = { ...creation('a'), entries: [entry('again')] };
    same(await store.commit([creation('a'), again, addition('a', 1, ['more'])]), ['a']);
    same(await store.read('a'), ['a', 'more'].map(entry));
  },

  async 'shares no object with its callers'(open) {
    const store = open();
    const append = creation('a');
    await store.commit([append]);
    const given = [append.summary, (await store.find('a')).summary, ...(await store.unfinished())];
    given.push(...(await store.list('flow', 1)), ...(await store.query({ limit: 1 })).items);
    for (const each of [...given, ...append.entries, ...(await store.read('a'))]) each.name = 'x';
    same([await store.read('a'), await store.unfinished()], [[entry('a')], [summaryOf('a')]]);
  },

  async 'keeps the owner when the summary changes'(open) {
    const store = open();
    await store.commit([{ ...creation('a'), owner: 'ann' }]);
    const summary = summaryOf('a', { status: 'waiting', admittedAt: 2, priority: 5 });
    await store.commit([addition('a', 1, ['x'], { summary })]);
    same(await open().find('a'), { summary, epoch: 1, owner: 'ann' });
    await store.claim('a', { owner: 'ben' });
    await store.commit([addition('a', 2, ['y'], { epoch: 2, summary: summaryOf('a') })]);
    same(await open().find('a'), { summary: summaryOf('a'), epoch: 2, owner: 'ben' });
  },

  async 'leaves a run without an owner after a claim that names none'(open) {
    const store = open();
    await store.commit([{ ...creation('a'), owner: 'ann' }]);
    same(await store.claim('a', { ifEpoch: 1 }), 2);
    same(await store.find('a'), { summary: summaryOf('a'), epoch: 2 });
  },

  async 'lets one of several claims on the same epoch win'(open) {
    await open().commit([creation('a')]);
    const owners = ['ann', 'ben', 'cy'];
    const won = await Promise.all(owners.map((owner) => open().claim('a', { owner, ifEpoch: 1 })));
    same(won.filter(Boolean), [2]);
    for (const ifEpoch of [0, 1, 3]) same(await open().claim('a', { ifEpoch }), undefined);
    const owner = owners[won.indexOf(2)];
    same(await open().find('a'), { summary: summaryOf('a'), epoch: 2, owner });
  },

  async 'removes runs, and keeps those that shared their commits'(open) {
    const store = open();
    await store.commit(['a', 'b', 'c'].map((id) => creation(id)));
    await store.commit([addition('c', 1, ['for c']), addition('b', 1, ['for b'])]);
    await store.commit([addition('a', 1, ['for a'])]);
    await open().remove(['a', 'unknown', 'c', 'a']);
    await open().remove([]);
    for (const id of 'ac') same([await store.find(id), await store.read(id)], [undefined, []]);
    same(await store.read('b'), ['b', 'for b'].map(entry));
    same([ids(await store.list('flow', 9)), ids(await store.unfinished())], [['b'], ['b']]);
    same((await store.query({ limit: 9 })).total, 1);
  },

  async 'refuses more of a removed run, and lets its id start afresh'(open) {
    const store = open();
    await store.commit([{ ...creation('a'), owner: 'ann' }, creation('b')]);
    await store.remove(['a']);
    same(await store.commit([addition('a', 1, ['late'])]), ['a']);
    same(await store.commit([{ ...creation('a'), entries: [entry('anew')] }]), []);
    same(await store.read('a'), [entry('anew')]);
    same(await store.find('a'), { summary: summaryOf('a'), epoch: 1 });
  },

  ...queryChecks,
  ...messageChecks,
};
