// One module, so that a blob store loads all of this in one piece at its first use.
export { collect } from './collection.ts';
export { remove } from './deletion.ts';
export { Listing } from './listing.ts';
export { beginUpload, listUploads, resumeUpload } from './upload.ts';
export { everyBlob, verify } from './verification.ts';
