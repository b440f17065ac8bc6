import type { BlobId } from '../../blobs/hash.ts';
import { convertPdf } from '../../documents/pdf/convert.ts';
import { readFacts } from '../../documents/pdf/facts.ts';
import { keepingOpen } from '../../documents/pdf/open.ts';
import { PAGES_VERSION, type StoredPages } from '../../documents/pdf/page.ts';
import type { Draft } from '../../documents/store.ts';
import type { StepContext } from '../../engine/step-context.ts';
import { forEachItem } from '../flow/each.ts';
import type { Source } from './inputs.ts';

/** On one thread, a second pass only works while the first waits for storage. */
const PASSES_AT_ONCE = 2;
const PAGES_IN_PASS = 8;

const rangesOf = (pageCount: number) =>
  Array.from({ length: Math.ceil(pageCount / PAGES_IN_PASS) }, (_, index) => ({
    first: index * PAGES_IN_PASS + 1,
    last: Math.min((index + 1) * PAGES_IN_PASS, pageCount),
  }));

/** Reads the pages in passes of a sub-flow, so that the journal keeps each one that has ended. */
async function readInPasses(source: Source, context: StepContext) {
  const { file, password } = source;
  const { secrets } = context;
  // The ranges are kept too, since a pass is known to the journal only by its index.
  const { facts, ranges } = await context.checkpoint('pages', async () => {
    const facts = await readFacts((await secrets.open(source)).input, context);
    return { facts, ranges: rangesOf(facts.pageCount) };
  });

  const input = {
    file: { $input: 'file' },
    first: { $input: 'first' },
    last: { $input: 'last' },
    ...(password && { password: secrets.reference(password) }),
  };
  const passes = await context.open(
    {
      millrace: 1,
      steps: [{ id: 'pages', component: '/document/pages', input }],
      output: { $step: 'pages' },
    },
    { loop: true, fatal: true, total: ranges.length },
  );

  const stored: BlobId[] = [];
  const progress = { done: 0, total: facts.pageCount, unit: 'pages' as const };
  context.progress({ ...progress });
  await forEachItem(ranges, PASSES_AT_ONCE, context, async (index, range) => {
    const { first, last } = range as (typeof ranges)[number];
    // With the file in its input, a retry on another file cannot take this pass for its own.
    const { output } = (await passes.run(index, { first, last, file })) as { output: unknown };
    stored[index] = (output as { blob: BlobId }).blob;
    progress.done += last - first + 1;
    context.progress({ ...progress });
  });
  return { facts, stored };
}

export async function draftPdf(source: Source, context: StepContext): Promise<Draft> {
  const { file } = source;
  const { blobs, signal } = context;
  const { facts, stored } = await keepingOpen(file, () => readInPasses(source, context));
  async function* pages() {
    for (const id of stored) {
      await context.nextTurn();
      signal.throwIfAborted();
      const { version, pages } = (await blobs.json(id)) as StoredPages;
      if (version > PAGES_VERSION) {
        throw new Error(`Pages of "${file.name}" were read by a newer Millrace. Update to go on.`);
      }
      yield* pages;
    }
  }
  return convertPdf(file.name, facts, pages, context);
}
