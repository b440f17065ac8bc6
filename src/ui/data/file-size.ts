import type { FileValue } from '../../blobs/file.ts';
import { formatSize } from '../../engine/describe.ts';

export function sizeOf(file: FileValue): string {
  return formatSize('size' in file ? file.size : new Blob([file.text]).size);
}
