/** The SHA-256 of a blob's bytes, in lower-case hex. */
export type BlobId = string & { readonly brand: 'BlobId' };

export type Bytes = Uint8Array<ArrayBuffer>;

export function isBlobId(value: unknown): value is BlobId {
  return typeof value === 'string' && /^[0-9a-f]{64}$/.test(value);
}

export function toHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

export async function sha256(bytes: Bytes): Promise<BlobId> {
  return toHex(new Uint8Array(await crypto.subtle.digest('SHA-256', bytes))) as BlobId;
}
