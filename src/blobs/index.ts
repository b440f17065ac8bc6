// All of 'millrace/blobs' that is the same in Node and in a browser.
export type { ChunkInfo, ChunkStore } from './chunks.ts';
export type { Collected, CollectOptions, References } from './collection.ts';
export type { BlobContent } from './content.ts';
export { BlobError, type BlobErrorCode } from './errors.ts';
export { fileOf, type FileDetails, type StoredFile } from './reference.ts';
export { MemoryHolds, type Hold, type Holds } from './holds.ts';
export type { BlobPage, BlobProperties, ListBlobsOptions } from './listing.ts';
export { MemoryChunks } from './memory-chunks.ts';
export type { ByteRange } from './range.ts';
export { BlobStore, type BlobStoreOptions } from './store.ts';
export { TieredChunks, type Tier } from './tiered-chunks.ts';
export type { Upload, UploadOptions, UploadPart } from './upload.ts';
export type { Verified } from './verification.ts';
export type { StoredBlob, TransferOptions } from './writing.ts';
