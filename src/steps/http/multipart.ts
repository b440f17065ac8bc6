import { isFile, mediaTypeOf, type FileValue } from '../../blobs/file.ts';
import { jsonId } from '../../blobs/store.ts';
import type { Json } from '../../flow/json.ts';
import { isTableHandle } from '../../tables/handle.ts';

/** What a body is made of, in order. */
export type Piece = string | FileValue;

export const typeOfFile = (file: FileValue) =>
  'text' in file ? mediaTypeOf(file.name) : file.mediaType;

/** As browsers do it, and also a last backslash, which some servers take to escape the quote. */
const quoted = (name: string) => `"${name.replace(/["\r\n]|\\$/g, encodeURIComponent)}"`;

function partOf(name: string, value: Json): Piece[] {
  const disposition = `Content-Disposition: form-data; name=${quoted(name)}`;
  if (isFile(value)) {
    const type = typeOfFile(value).replace(/[^ -~]/g, '') || 'application/octet-stream';
    return [
      `${disposition}; filename=${quoted(value.name)}\r\nContent-Type: ${type}\r\n\r\n`,
      value,
    ];
  }
  if (isTableHandle(value)) {
    throw new Error(`The field "${name}" is a table. Make it a file with /table/write first.`);
  }
  if (typeof value !== 'object') return [`${disposition}\r\n\r\n${String(value)}`];
  return [`${disposition}\r\nContent-Type: application/json\r\n\r\n${JSON.stringify(value)}`];
}

export async function multipart(fields: [string, Json][]) {
  // A hash of the content cannot occur in it, and a repeated request has the same bytes.
  const boundary = `millrace-${(await jsonId(fields)).slice(0, 40)}`;
  const parts = fields.flatMap(([name, value]) => [
    `--${boundary}\r\n`,
    ...partOf(name, value),
    '\r\n',
  ]);
  return {
    pieces: [...parts, `--${boundary}--\r\n`],
    type: `multipart/form-data; boundary=${boundary}`,
  };
}
