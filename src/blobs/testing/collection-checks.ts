import { deferred } from '../../engine/deferred.ts';
import { same } from '../../engine/testing/journal-samples.ts';
import { BlobStore, CHUNK_SIZE } from '../store.ts';
import { keysIn, LARGE, listed, loose, storeOn, type Checks } from './samples.ts';

export const collectionChecks: Checks = {
  async 'frees what nothing leads to, and follows ids through stored values'(open) {
    const roots = [];
    const blobs = storeOn(open(), roots);
    const [file, cell] = [await loose(blobs, LARGE), await loose(blobs, 'in a cell')];
    const batch = await loose(blobs, JSON.stringify([[{ blob: file }], [`\f${cell}`]]));
    // The id lies across the border of two chunks.
    const value = await loose(blobs, `["${'x'.repeat(CHUNK_SIZE - 40)}sha256:${batch}"]`);
    roots.push(`{"output":{"blob":"${value}"}}`);
    // It is the first chunk of the file, and has an empty last chunk of its own.
    const unused = await loose(blobs, LARGE.subarray(0, CHUNK_SIZE));
    const alsoUnused = await loose(blobs, JSON.stringify({ unused }));

    const expected = await blobs.collect({ dryRun: true });
    same(await blobs.exists(alsoUnused), true);
    same(await blobs.collect(), expected);
    same(await listed(blobs), [file, cell, batch, value].sort());
    same([await blobs.exists(unused), (await blobs.verify()).damaged], [false, []]);
    roots.pop();
    same(await blobs.collect(), { freedBytes: expected.keptBytes, keptBytes: 0 });
    same(await keysIn(open()), []);
  },

  async 'keeps what was put on purpose, with what it names, until it is released'(open) {
    const blobs = storeOn(open());
    const [inner, adopted] = [await loose(blobs, 'inner'), await loose(blobs, 'adopted')];
    const { id } = await blobs.putJson({ inner });
    await blobs.keep(adopted);
    await storeOn(open()).collect();
    same(await listed(blobs), [id, inner, adopted].sort());
    await blobs.release(id);
    await storeOn(open()).collect();
    same(await listed(blobs), [adopted]);
  },

  async 'spares all that another connection holds, however much that is'(open) {
    const collector = storeOn(open());
    await new BlobStore(open()).holding(async (writer) => {
      await Promise.all(Array.from({ length: 110 }, (_, at) => writer.put(`batch ${at}`)));
      same((await collector.collect()).freedBytes, 0);
    });
    same((await collector.collect()).keptBytes, 0);
  },

  async 'loses no write of bytes that a sweep is about to delete'(open) {
    const [chunks, writer] = [open(), new BlobStore(open())];
    const id = await loose(writer, 'wanted again');
    const [reached, passed] = [deferred(), deferred()];
    const { delete: erase } = chunks;
    chunks.delete = async (keys) => {
      reached.resolve();
      await passed.promise;
      await erase.call(chunks, keys);
    };
    const collecting = storeOn(chunks).collect();
    await reached.promise;
    const writing = writer.put('wanted again');
    // A writer that did not wait would be done after this.
    for (let turn = 0; turn < 10; turn++) await writer.verify({ id });
    passed.resolve();
    await Promise.all([collecting, writing]);
    same(await writer.verify(), { blobs: 1, bytes: 12, damaged: [] });
  },
};
