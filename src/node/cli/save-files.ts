import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { dirname, join, parse } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { isFileHandle, type FileHandle } from '../../blobs/file.ts';
import type { BlobStore } from '../../blobs/store.ts';
import type { Json } from '../../flow/json.ts';

export function filesIn(value: Json): FileHandle[] {
  if (isFileHandle(value)) return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(filesIn) : [];
}

/** A name with an archive's folders in it may be longer than a file system takes. Its end stays. */
function fitting(name: string): string {
  const bytes = Buffer.from(name);
  return bytes.length > 248 ? String(bytes.subarray(-240)).replace(/^\ufffd+/, '') : name;
}

/** Writes files into a folder and returns their paths. A flow names them, so no name may lead out. */
export async function saveFiles(files: FileHandle[], folder: string, blobs: BlobStore) {
  await mkdir(folder, { recursive: true });
  const paths = [];
  // In lower case, since macOS and Windows take a.csv and A.csv for one file.
  const taken = new Set<string>();
  for (const file of files) {
    const { name, ext } = parse(fitting(file.name).replace(/[/\\:\p{Cc}]|^\.|^$/gu, '_'));
    let path = join(folder, name + ext);
    for (let n = 2; taken.has(path.toLowerCase()); n++) path = join(folder, `${name}-${n}${ext}`);
    taken.add(path.toLowerCase());
    paths.push(path);
    await save(blobs.stream(file.blob), path);
  }
  return paths;
}

/** A file that could not be saved whole neither stays, nor replaces an older one. */
async function save(bytes: AsyncIterable<Uint8Array>, path: string): Promise<void> {
  const draft = join(dirname(path), `.${randomUUID()}.tmp`);
  try {
    await pipeline(bytes, createWriteStream(draft));
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
}
