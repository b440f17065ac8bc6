import { storeFile, type FileHandle } from '../../blobs/file.ts';
import type { BlobStore } from '../../blobs/store.ts';
import { LIMITS } from '../../tables/limits.ts';
import { counted } from '../../tables/wording.ts';

/** The pieces as one text, or with a name as a file, which may have any size. */
export async function textOrFile(
  pieces: AsyncIterable<string> | Iterable<string>,
  name: string | undefined,
  blobs: BlobStore,
): Promise<string | FileHandle> {
  async function* encoded() {
    for await (const piece of pieces) yield new TextEncoder().encode(piece);
  }
  if (name) return storeFile(blobs, name, encoded());
  let text = '';
  for await (const piece of pieces) {
    text += piece;
    if (text.length > LIMITS.textBytes) {
      throw new Error(
        `The text has more than ${counted(LIMITS.textBytes, 'character')}. Set "name" to get it as a file.`,
      );
    }
  }
  return text;
}
