import { z } from 'zod';
import { concat } from '../../blobs/chunks.ts';
import { blobIdSchema } from '../../blobs/file.ts';
import type { BlobId } from '../../blobs/hash.ts';
import type { BlobStore } from '../../blobs/store.ts';
import { formatSize } from '../../engine/describe.ts';
import { finalFailure } from '../../engine/task.ts';
import { messageOf } from '../../flow/errors.ts';
import { isObject, typeName, type Json } from '../../flow/json.ts';
import { readShape } from '../../flow/shape.ts';
import { LIMITS } from '../../tables/limits.ts';
import { textOf } from '../card-text.ts';
import { anyValue } from '../flow/inputs.ts';
import { defineBuiltin, optional, withoutAlgorithm } from './builtin.ts';

function insistOnFlow(data: Json): void {
  try {
    if (!isObject(data)) throw new Error(`It is ${typeName(data)}.`);
    readShape(data);
  } catch (error) {
    throw finalFailure('INVALID_INPUT', `"data" is not a flow. ${messageOf(error)}`);
  }
}

export const putBlob = defineBuiltin('put_blob', {
  title: 'Store a blob',
  description: 'Stores a value under the SHA-256 of its JSON, so the same value has the same id.',
  input: z.object({
    data: anyValue.meta({ title: 'Data', description: 'Any value. A flow goes under `$literal`.' }),
    blob_type: optional(z.enum(['data', 'flow'])).meta({
      title: 'Kind',
      description: 'With `flow`, the data must be shaped like one. The id is the same either way.',
      labels: { data: 'Data', flow: 'A flow' },
    }),
  }),
  output: z.unknown().meta({ description: '`{ blob_id }`.' }),
  wire: 'data',
  describe: ({ data, blob_type }) => textOf(data) || (blob_type === 'flow' ? 'a flow' : ''),

  async run({ data, blob_type }, { blobs }) {
    if (blob_type === 'flow') insistOnFlow(data);
    return { blob_id: (await blobs.putJson(data)).id };
  },
});

/** The id may be a file's, of any size and content. */
async function readJson(blobs: BlobStore, id: BlobId): Promise<unknown> {
  const parts = [];
  let size = 0;
  for await (const part of blobs.stream(id)) {
    if ((size += part.length) > LIMITS.textBytes) {
      const limit = formatSize(LIMITS.textBytes);
      throw finalFailure('INVALID_INPUT', `The blob is larger than the ${limit} that can be read.`);
    }
    parts.push(part);
  }
  try {
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(concat(parts)));
  } catch {
    throw finalFailure('INVALID_INPUT', 'The blob is not JSON. For a file, use /file/text.');
  }
}

export const getBlob = defineBuiltin('get_blob', {
  title: 'Load a blob',
  description: 'Gives back a value that was stored as a blob, in this run or an earlier one.',
  input: z.object({
    blob_id: z
      .preprocess(withoutAlgorithm, blobIdSchema)
      .meta({ title: 'Blob id', description: 'What `put_blob` gave.' }),
  }),
  output: z.unknown().meta({ description: '`{ data }`.' }),
  describe: ({ blob_id }) => textOf(blob_id).replace(/^([0-9a-f]{12})[0-9a-f]{52}$/, '$1…'),
  run: async ({ blob_id }, { blobs }) => ({ data: await readJson(blobs, blob_id) }),
});
