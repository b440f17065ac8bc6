import { chunkTable } from '../../documents/chunks/table.ts';
import { isDocument } from '../../documents/handle.ts';
import { listPages, readDocument } from '../../documents/pages.ts';
import { withUnixLines } from '../../documents/text.ts';
import type { StepContext } from '../../engine/step-context.ts';
import { convert } from './convert.ts';
import type { ChunkInput } from './index.ts';

export async function chunk(input: ChunkInput, context: StepContext) {
  const { document: given, size, overlap = Math.floor(size / 10), headingLevel } = input;
  const options = { size, overlap, headingLevel };
  if (typeof given === 'string') return chunkTable(withUnixLines(given), [], options, context);

  if (isDocument(given) && given.unreadPages.length > 0) {
    context.log(
      `The chunks lack the text of ${listPages(given.unreadPages)}, which could not be read.`,
    );
  }
  const converted = isDocument(given) ? given : await convert({ file: given }, context);
  const { markdown, starts } = await readDocument(context.blobs, converted);
  return chunkTable(markdown, starts, options, context);
}
