import type { FileValue } from '../../blobs/file.ts';
import { formatSize } from '../../engine/describe.ts';

export const bytesIn = (file: FileValue) =>
  'size' in file ? file.size : new Blob([file.text]).size;

export const sizeOf = (file: FileValue) => formatSize(bytesIn(file));
