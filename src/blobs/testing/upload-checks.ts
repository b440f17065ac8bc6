import { same } from '../../engine/testing/journal-samples.ts';
import { BlobStore } from '../store.ts';
import { idOf, keysIn, LARGE, listed, refuses, storeOn, utf8, type Checks } from './samples.ts';

export const uploadChecks: Checks = {
  async 'joins parts that come in any order, twice, and from another process'(open) {
    const first = await new BlobStore(open()).beginUpload({ size: LARGE.length });
    await Promise.all([first.putPart(3, LARGE.subarray(700_001)), first.putPart(1, 'wrong')]);
    const blobs = storeOn(open());
    await blobs.collect();
    same([(await blobs.listUploads()).map(({ id }) => id), await listed(blobs)], [[first.id], []]);

    const upload = await blobs.resumeUpload(first.id);
    same(await upload.parts(), [
      { number: 1, size: 5 },
      { number: 3, size: LARGE.length - 700_001 },
    ]);
    await refuses(upload.complete(), 'Part 2 is missing');
    await upload.putPart(2, LARGE.subarray(1, 700_001));
    await refuses(upload.complete(), `was begun for ${LARGE.length}`);
    await upload.putPart(1, LARGE.subarray(0, 1));
    const id = await idOf(LARGE);
    same(await upload.complete(), { id, size: LARGE.length });
    same([(await blobs.collect()).freedBytes, await listed(blobs)], [0, [id]]);
    await refuses(first.putPart(4, 'late'), 'NOT_FOUND', 'was completed');
  },

  async 'names a part that is damaged, and takes it again'(open) {
    const upload = await new BlobStore(open()).beginUpload();
    await refuses(upload.complete(), 'Part 1 is missing');
    await refuses(upload.putPart(0, 'a'), 'from 1 to 10000');
    await upload.putPart(1, 'a');
    await open().put(
      (await keysIn(open())).find((key) => key.includes('.chunk.')),
      utf8('rot'),
    );
    await refuses(upload.complete(), 'DAMAGED', 'Part 1');
    await upload.putPart(1, 'a');
    same((await upload.complete()).id, await idOf('a'));
  },

  async 'leaves nothing of an upload that is aborted or has expired'(open) {
    let now = 1000;
    const blobs = storeOn(open(), [], { now: () => now, maxSize: 5 });
    await refuses(blobs.beginUpload({ size: 6 }), 'TOO_LARGE');
    const [aborted, late] = [await blobs.beginUpload(), await blobs.beginUpload({ expiresIn: 50 })];
    for (const upload of [aborted, late]) for (const n of [1, 2]) await upload.putPart(n, 'abc');
    await refuses(late.complete(), 'TOO_LARGE');
    await aborted.abort();
    same(
      (await keysIn(open())).filter((key) => !key.startsWith(late.id)),
      [],
    );
    now = late.expiresAt.getTime();
    await refuses(blobs.resumeUpload(late.id), 'has expired');
    same(await blobs.listUploads(), []);
    await blobs.collect();
    same(await keysIn(open()), []);
  },
};
