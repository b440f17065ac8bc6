import { AWKWARD, creation, ids, same, type Checks } from './journal-samples.ts';

const message = (id, more = {}) => ({ id, topic: 'topic', at: 1, body: null, ...more });
const all = (store) => store.messages({ after: 0 });

/** The part of the journal suite that is about the message log. */
export const messageChecks: Checks = {
  async 'numbers messages in the order of posting, whoever posts them'(open) {
    const stores = [open(), open()];
    same([await all(stores[0]), await stores[0].lastMessage()], [[], 0]);
    const posted = Array.from({ length: 12 }, (_, at) => message(`m${12 - at}`, { at: 12 - at }));
    for (const [at, each] of posted.entries()) {
      const last = await stores[0].lastMessage();
      await stores[at % 2].post(each);
      const [{ seq, ...rest }, ...others] = await stores[0].messages({ after: last });
      same([rest, others, seq > last], [each, [], true]);
      same(await stores[1].messages({ after: await stores[1].lastMessage() }), []);
    }
    same(ids(await all(open())), ids(posted));
  },

  async 'keeps only the first message with an id'(open) {
    await open().post(message('a', { body: 'first' }));
    const before = await all(open());
    await open().post(message('a', { topic: 'other', at: 2, body: 'second' }));
    same(await all(open()), before);
    await Promise.all([open(), open(), open()].map((store) => store.post(message('b'))));
    same(ids(await all(open())), ['a', 'b']);
  },

  async 'finds messages by topic, number and time'(open) {
    const store = open();
    const posts = { a: ['x', 30], b: ['y', 10], c: ['x', 20], d: ['x', 19], e: ['xy', 20] };
    for (const [id, [topic, at]] of Object.entries(posts))
      await store.post(message(id, { topic, at }));
    const [a, b, c, d] = (await all(store)).map(({ seq }) => seq);
    const found = async (query) => ids(await store.messages({ after: 0, ...query })).join('');
    same([await found({ topic: 'x' }), await found({ topic: 'z' })], ['acd', '']);
    same([await found({ after: b }), await found({ since: 20 })], ['cde', 'ace']);
    const later = [a, b, c, d].map((after) => found({ topic: 'x', after }));
    same(await Promise.all(later), ['cd', 'cd', 'd', '']);
    same(await found({ topic: 'x', after: a, since: 20 }), 'c');
  },

  async 'keeps any text in a message'(open) {
    const store = open();
    const posted = AWKWARD.map((text) => message(text, { topic: text, body: { [text]: [text] } }));
    for (const each of posted) await store.post(each);
    for (const each of posted) {
      const found = await store.messages({ topic: each.topic, after: 0 });
      same(found, [{ ...each, seq: found[0]?.seq }]);
    }
  },

  async 'keeps nothing of a message that cannot be written'(open) {
    const store = open();
    same(await store.post(message('a', { body: 1n })).catch(() => 'rejected'), 'rejected');
    await store.post(message('a', { body: 1 }));
    same(
      (await all(store)).map(({ body }) => body),
      [1],
    );
  },

  async 'removes the messages from before a time, and nothing else'(open) {
    const store = open();
    await store.commit([creation('a')]);
    for (const [id, at] of Object.entries({ a: 30, b: 19, c: 20, d: 5 }))
      await store.post(message(id, { at }));
    const [a, , c] = await all(store);
    await open().removeMessages(20);
    same([await all(store), ids(await store.unfinished())], [[a, c], ['a']]);
    await store.remove(['a']);
    same(await all(store), [a, c]);
  },

  async 'never gives the number of a removed message again'(open) {
    const store = open();
    for (const id of 'ab') await store.post(message(id));
    const last = await store.lastMessage();
    await store.removeMessages(Infinity);
    same(await all(store), []);
    await open().post(message('a'));
    same(ids(await store.messages({ after: last })), ['a']);
  },
};
