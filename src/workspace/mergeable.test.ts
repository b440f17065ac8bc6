import fc from 'fast-check';
import { expect, it } from 'vitest';
import * as Y from 'yjs';
import { readJson, writeObject } from './mergeable.ts';

const key = fc.constantFrom('a', 'b', 'text', 'order', '__proto__', '', '$expr', '$step', '.a');
const { object } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, true, 0, 1.5, '', 'a'.repeat(9000)),
    fc.string({ unit: fc.constantFrom('a', 'b', '😀', '😁', '\n') }),
    fc.array(tie('value'), { maxLength: 4 }),
    tie('object'),
  ),
  object: fc.array(fc.tuple(key, tie('value')), { maxLength: 4 }).map(Object.fromEntries),
}));
const merging = {
  isProse: (path) => path.at(-1) === 'text',
  isGathered: (path) => path[0] === 'a',
};

it('reads back each value that is written over another, here and on a peer, keys in order', () => {
  fc.assert(
    fc.property(fc.array(object, { minLength: 1, maxLength: 5 }), (values) => {
      const [here, peer] = [new Y.Doc(), new Y.Doc()];
      for (const value of values) {
        writeObject(here.getMap(), value, merging);
        Y.applyUpdate(peer, Y.encodeStateAsUpdate(here));
        expect(JSON.stringify(readJson(peer.getMap()))).toBe(JSON.stringify(value));
      }
    }),
    { seed: 1, numRuns: 500 },
  );
});

it('writes nothing for a value that has not changed', () => {
  fc.assert(
    fc.property(object, (value) => {
      const doc = new Y.Doc();
      writeObject(doc.getMap(), value, merging);
      const before = Y.encodeStateAsUpdate(doc);
      writeObject(doc.getMap(), value, merging);
      expect(Y.encodeStateAsUpdate(doc)).toEqual(before);
    }),
    { seed: 2, numRuns: 200 },
  );
});
