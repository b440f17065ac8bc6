// PDF.js counts on built-ins that Node 20 and Safari 17 lack. Those that exist are left as they are.
import 'core-js/stable/array-buffer/transfer-to-fixed-length.js';
import 'core-js/stable/iterator/index.js';
import 'core-js/stable/set/intersection.js';

export type Library = typeof import('unpdf/pdfjs');

export const loadLibrary = (): Promise<Library> => import('unpdf/pdfjs');
