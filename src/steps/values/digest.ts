import { createCRC32, createMD5, createSHA1, createSHA256, createSHA512 } from 'hash-wasm';
import { isFile } from '../../blobs/file.ts';
import { toHex } from '../../blobs/hash.ts';
import { isObject, type Json } from '../../flow/json.ts';
import { restoreNumbers } from '../../tables/exact-json.ts';
import { isTableHandle } from '../../tables/handle.ts';
import { openTable, toObject, type TableContext } from '../../tables/table.ts';
import { toBase64 } from '../file/base64.ts';
import { readWatched } from '../file/watched.ts';

const HASHERS = {
  sha256: createSHA256,
  sha512: createSHA512,
  sha1: createSHA1,
  md5: createMD5,
  crc32: createCRC32,
};

/** RFC 8785: no spaces, and keys in order, so that equal values have equal hashes. */
function canonical(value: Json): string {
  if (Array.isArray(value)) return `[${value.map(canonical).join()}]`;
  if (!isObject(value)) return JSON.stringify(value);
  const member = (key: string) => `${JSON.stringify(key)}:${canonical(value[key] ?? null)}`;
  return `{${Object.keys(value).sort().map(member).join()}}`;
}

async function* contentOf(
  data: Json,
  context: TableContext,
): AsyncGenerator<string | Uint8Array, void, void> {
  if (isFile(data)) return yield* readWatched(data, context);
  if (typeof data === 'string') return yield data;
  const json = (value: Json) => restoreNumbers(canonical(value), context.longNumbers?.known);
  if (!isTableHandle(data)) return yield json(data);
  const { columns, batches } = openTable(data, context);
  let separator = '';
  yield '[';
  for await (const batch of batches) {
    yield separator + batch.map((row) => json(toObject(row, columns))).join();
    separator = ',';
  }
  yield ']';
}

export async function digest(
  data: Json,
  algorithm: keyof typeof HASHERS,
  format: 'hex' | 'base64',
  context: TableContext,
): Promise<string> {
  const hasher = await HASHERS[algorithm]();
  for await (const part of contentOf(data, context)) hasher.update(part);
  return (format === 'hex' ? toHex : toBase64)(hasher.digest('binary'));
}
