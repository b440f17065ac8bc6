import { deflateSync } from 'node:zlib';
import { expect, it, vi } from 'vitest';
import { chapters, pdfOf, scan } from '../../documents/testing/pdf.ts';
import { deferred } from '../../engine/deferred.ts';
import { documentSteps } from './index.ts';
import { convert, documentWorld, flowWith, opened, store } from './testing/documents.ts';

/** A world in which `before` hears of each pass by its first page. */
function watched(before) {
  const watch = (type) => ({
    ...type,
    run: async (input, context) => (await before(input.first, context), type.run(input, context)),
  });
  return documentWorld(
    documentSteps.map((type) => (type.name === '/document/pages' ? watch(type) : type)),
  );
}

it('reads no finished page again after a crash, and gives the same document', async () => {
  const pdf = pdfOf(chapters(36));
  const begun = [];
  const stuck = deferred();
  let hasCrashed = false;
  const world = watched(async (first) => {
    begun.push(first);
    if (first < 17 || hasCrashed) return;
    if (begun.length === 4) stuck.resolve();
    await new Promise(() => undefined);
  });

  await world.start(flowWith('convert', { file: await store(world, pdf) }));
  await stuck.promise;
  await world.until(
    () => world.journal.entries('run').filter(({ type }) => type === 'frame.ended').length === 2,
  );
  hasCrashed = true;
  const { output } = await world.outcome(await world.restart());

  expect(begun.toSorted((a, b) => a - b)).toEqual([1, 9, 17, 17, 25, 25, 33]);
  expect(await convert(pdf)).toMatchObject(await opened(world, output));
});

it('reads again only the pass that failed, on a retry', async () => {
  const begun = [];
  const world = watched((first) => {
    begun.push(first);
    if (begun.join() === '1,9,17') throw new Error('Out of memory.');
  });
  const file = await store(world, pdfOf(chapters(17)));
  const { output } = await world.run(flowWith('convert', { file }, { retry: { delay: 0 } }));
  expect(output.pageCount).toBe(17);
  expect(begun).toEqual([1, 9, 17, 17]);
});

it('takes over no pass from a run on another file', async () => {
  const world = watched((first) => {
    if (first === 17) throw new Error('Out of memory.');
  });
  const flow = flowWith('convert', { file: { $input: 'file' } });
  await world.run(flow, { input: { file: await store(world, pdfOf(chapters(17))) } });
  const file = await store(world, pdfOf(chapters(8).reverse()));
  const { output } = await world.run(flow, { id: 'again', input: { file }, from: { run: 'run' } });
  expect((await opened(world, output)).pages[0]).toContain('Topic 8');
});

it('reads only the ranges of the file that a pass needs', async () => {
  let reads;
  const world = watched((_, { blobs }) => void (reads = vi.spyOn(blobs, 'stream')));
  const sheets = chapters(12).map((commands) => [scan, ...commands]);
  const file = await store(world, pdfOf(sheets, { pictureBytes: 500_000 }));
  await world.run(flowWith('pages', { file, first: 1, last: 1 }));
  const read = reads.mock.calls.reduce((sum, [, { start, end }]) => sum + end - start, 0);
  expect(read).toBeLessThan(file.size / 3);
});

it('hands a secret password to its passes, and keeps it out of the journal and the blobs', async () => {
  const world = documentWorld();
  world.secrets = [{ name: 'PDF', value: 'open sesame', origins: [] }];
  const file = await store(world, pdfOf(chapters(9), { password: 'open sesame' }));
  const written = vi.spyOn(world.chunks, 'put');
  const { output } = await world.run(flowWith('convert', { file, password: { $secret: 'PDF' } }));

  expect((await opened(world, output)).pages[8]).toContain('Topic 9');
  const blobs = written.mock.calls.map(([, bytes]) => Buffer.from(bytes).toString());
  expect(JSON.stringify([world.journal.entries('run'), blobs])).not.toContain('sesame');
});

it('stops in the middle of a pass when it is cancelled', async () => {
  const world = watched((_, context) => {
    const { nextTurn } = context;
    context.nextTurn = () => world.engine.command('run', { type: 'cancel' }).then(nextTurn);
  });
  const file = await store(world, pdfOf(chapters(8)));
  expect((await world.run(flowWith('convert', { file }))).status).toBe('cancelled');
});

it('says that the file is gone, and does not call it damaged', async () => {
  const file = await store(documentWorld(), pdfOf(chapters(1)));
  const { error } = await documentWorld().run(flowWith('convert', { file, format: 'pdf' }));
  expect(error.message).toContain('is not on this device');
});

it('refuses a small file whose page unpacks to too much', async () => {
  const packed = deflateSync(Buffer.alloc(65_000_000), { level: 1 }).toString('latin1');
  await expect(convert(pdfOf([[packed]]))).rejects.toThrow('unpacks to more than 64 MB');
});

it('refuses a file over the limit without reading it', async () => {
  const world = documentWorld();
  const file = { ...(await store(world, '%PDF-1.4')), size: 500_000_001 };
  expect((await world.run(flowWith('convert', { file }))).error.message).toContain('over 500 MB');
});
