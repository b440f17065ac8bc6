import { addition, creation, ids, same, summaryOf, type Checks } from './journal-samples.ts';

const RUNS = {
  a: { flow: 'x', status: 'succeeded', startedAt: 10, admittedAt: 45, endedAt: 90 },
  b: { flow: 'y', status: 'failed', startedAt: 20, admittedAt: 20, endedAt: 100, parent: 'a' },
  c: { flow: 'x', status: 'running', startedAt: 30, admittedAt: 45, parent: 'a' },
  d: { flow: 'x', status: 'queued', startedAt: 30 },
  e: { flow: 'y', status: 'cancelled', startedAt: 5, endedAt: 0, parent: 'c' },
  f: { flow: 'x', status: 'succeeded', startedAt: 30, admittedAt: 31, endedAt: 32, parent: 'a' },
  g: { flow: 'y', status: 'paused', startedAt: 100, admittedAt: 100 },
  h: { flow: 'x', status: 'waiting', startedAt: 7.5, admittedAt: 8 },
};

/** Gives a function that checks one query: the ids of its page, as one word, and its total. */
async function withRuns(open) {
  await open().commit([...'dhafcgbe'].map((id) => creation(id, RUNS[id])));
  const store = open();
  return async (query, page, total = page.length) => {
    const found = await store.query({ limit: 50, ...query });
    same([query, ids(found.items).join(''), found.total], [query, page, total]);
    same(
      found.items,
      [...page].map((id) => summaryOf(id, RUNS[id])),
    );
  };
}

/** The part of the journal suite that is about finding runs. */
export const queryChecks: Checks = {
  async 'finds runs by flow, status and parent, alone or together'(open) {
    const finds = await withRuns(open);
    await finds({}, 'gfdcbahe');
    await finds({ flow: 'x' }, 'fdcah');
    await finds({ flow: 'z' }, '');
    await finds({ statuses: ['succeeded'] }, 'fa');
    await finds({ statuses: ['failed', 'succeeded', 'queued', 'failed'] }, 'fdba');
    await finds({ statuses: [] }, '');
    await finds({ parent: 'a' }, 'fcb');
    await finds({ parent: '' }, '');
    await finds({ flow: 'y', statuses: ['failed', 'succeeded', 'paused'] }, 'gb');
    await finds({ flow: 'x', parent: 'a' }, 'fc');
    await finds({ flow: 'x', parent: 'a', statuses: ['running', 'failed'] }, 'c');
  },

  async 'orders by any time, with a missing one as the earliest and ties by id'(open) {
    const finds = await withRuns(open);
    const orders = { startedAt: 'ehabcdfg', admittedAt: 'dehbfacg', endedAt: 'cdghefab' };
    for (const [orderBy, order] of Object.entries(orders)) {
      await finds({ orderBy, ascending: true }, order);
      await finds({ orderBy }, [...order].reverse().join(''));
    }
    await finds({ flow: 'x', orderBy: 'endedAt' }, 'afhdc');
  },

  async 'gives a page, and the total of all pages'(open) {
    const finds = await withRuns(open);
    await finds({ limit: 3 }, 'gfd', 8);
    await finds({ limit: 3, offset: 3 }, 'cba', 8);
    await finds({ limit: 3, offset: 6 }, 'he', 8);
    await finds({ limit: 3, offset: 8 }, '', 8);
    await finds({ limit: 0 }, '', 8);
    await finds({ limit: Infinity, offset: 1 }, 'fdcbahe', 8);
    await finds({ flow: 'x', ascending: true, limit: 2, offset: 1 }, 'ac', 5);
    await finds({ parent: 'a', limit: 1, offset: 1 }, 'c', 3);
    await finds({ orderBy: 'endedAt', limit: 2, offset: 1 }, 'af', 8);
  },

  async 'lists runs of every status'(open) {
    await withRuns(open);
    const store = open();
    same(ids(await store.unfinished()), [...'hcdg']);
    same(ids(await store.list('x', Infinity)), [...'fdcah']);
    same([ids(await store.list('y', 2)), await store.list('y', 0)], [[...'gb'], []]);
  },

  async 'finds a run by its latest summary only'(open) {
    const store = open();
    await store.commit([creation('a'), creation('b', { admittedAt: 2 })]);
    const summary = summaryOf('a', { status: 'failed', admittedAt: 3, endedAt: 4 });
    await store.commit([addition('a', 1, ['end'], { summary })]);
    same(await store.query({ statuses: ['failed'], limit: 9 }), { items: [summary], total: 1 });
    same(ids((await store.query({ statuses: ['running'], limit: 9 })).items), ['b']);
    for (const orderBy of ['admittedAt', 'endedAt']) {
      same(ids((await store.query({ orderBy, limit: 9 })).items), ['a', 'b']);
    }
  },
};
